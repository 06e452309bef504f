using System.Text.Json;
using PeakTrack.Engine;
using PeakTrack.Lab.Experiments;

namespace PeakTrack.Cli.Output;

/// <summary>A tracker's results and events, for people and as JSON.</summary>
internal sealed class RunOutput(SearchSpace space, IReadOnlyList<Variable>? conditions = null)
{
    /// <summary>With more variables than this, a screen shows one a row, and the best few optima side by side.</summary>
    private const int MostColumns = 5;

    /// <summary>What a run has come to, in a few words.</summary>
    public static string Brief(TrackerResult result) => $"{Plural.Of(result.Optima.Count, "optimum", "optima")}"
        + (result.Best is { } best ? $", best {Terminal.Round(best.Value, 6)}" : "")
        + (result.Best?.Uncertainty is { } deviation ? $" (predicted, +/- {Terminal.Round(deviation, 2)})" : "")
        + $", {Plural.Of(result.Changes, "change", "changes")}";

    public void Write(Terminal terminal, TrackerResult result, bool json)
    {
        if (json)
        {
            terminal.WriteJson(writer => WriteResult(writer, result));
        }
        else
        {
            WriteText(terminal, result);
        }
    }

    /// <summary>Says why a result has no best point.</summary>
    public string Lack(TrackerResult result, bool live) => result switch
    {
        { ClosestToFeasible: { } closest } =>
            $"No feasible point was found. The closest to feasible is {space.Describe(closest.Point)}.",
        _ when live && result.Failures < result.Evaluations => "No setting is known to be safe at present.",
        { HasEvidence: not null } when result.Failures < result.Evaluations => "No feasible point is known under these conditions.",
        _ => $"Found no valid point: {result.Failures} of {result.Evaluations} evaluations gave no finite value.",
    };

    public void WriteResult(Utf8JsonWriter writer, TrackerResult result)
    {
        writer.WriteString("algorithm", result.Algorithm);
        writer.WriteNumber("seed", result.Seed);
        writer.WriteNumber("evaluations", result.Evaluations);
        writer.WriteNumber("failures", result.Failures);
        writer.WriteNumber("changes", result.Changes);
        writer.WriteString("stopReason", result.StopReason is { } reason ? Text.NameOf(reason) : null);
        if (result.Best is { } best)
        {
            writer.WriteObject("best", () => WriteOptimum(writer, best));
        }
        else
        {
            writer.WriteNull("best");
        }

        if (result.BestMeasured is { } measured)
        {
            writer.WriteObject("bestMeasured", () => WriteOptimum(writer, measured));
        }

        writer.WriteObjects("optima", result.Optima, optimum => WriteOptimum(writer, optimum));
        if (result.ClosestToFeasible is { } closest)
        {
            writer.WriteObject("closestToFeasible", () => WriteOptimum(writer, closest));
        }

        if (conditions is { Count: > 0 })
        {
            writer.WriteObject("context", () => WriteContext(writer, conditions.Zip(result.Context)));
        }

        if (result.HasEvidence is { } hasEvidence)
        {
            writer.WriteBoolean("evidence", hasEvidence);
        }

        if (result.Restarts > 0)
        {
            writer.WriteNumber("restarts", result.Restarts);
        }

        if (result.Observations > 0)
        {
            writer.WriteNumber("observations", result.Observations);
        }

        if (result.Breaches > 0)
        {
            writer.WriteNumber("breaches", result.Breaches);
            writer.WriteNumberOrNull("worstExcess", result.WorstExcess);
        }

        if (result.IsHolding)
        {
            writer.WriteBoolean("holding", true);
            writer.WriteString("holdReason", result.HoldReason);
        }
    }

    public void WritePoint(Utf8JsonWriter writer, IReadOnlyList<double> point)
    {
        writer.WriteStartObject("point");
        for (int i = 0; i < point.Count; i++)
        {
            Variable variable = space.Variables[i];
            writer.WritePropertyName(variable.Name);
            if (variable.Kind == VariableKind.Choice)
            {
                writer.WriteStringValue(variable.Format(point[i]));
            }
            else
            {
                writer.WriteRawValue(variable.Format(point[i]), skipInputValidation: true);
            }
        }

        writer.WriteEndObject();
    }

    /// <summary>Hands each event of a tracker on, as a way to write its members.</summary>
    public void Subscribe(Tracker tracker, Action<Action<Utf8JsonWriter>> publish)
    {
        void Publish(string name, long evaluations, Action<Utf8JsonWriter> writeRest) => publish(writer =>
        {
            writer.WriteString("event", name);
            writer.WriteNumber("evaluations", evaluations);
            writeRest(writer);
        });
        EventHandler<OptimumEventArgs> On(OptimumEventKind kind) =>
            (_, news) => Publish(Text.NameOf(kind), news.Evaluations, writer => WriteOptimum(writer, news.Optimum));

        tracker.ChangeSeen += (_, change) =>
            Publish("change", change.Evaluations, writer => writer.WriteBoolean("announced", change.Announced));
        tracker.Alerted += (_, alert) =>
            Publish(Text.NameOf(alert.Kind), alert.Evaluations, writer => writer.WriteString("message", alert.Message));
        tracker.OptimumAppeared += On(OptimumEventKind.Appeared);
        tracker.OptimumMoved += On(OptimumEventKind.Moved);
        tracker.OptimumVanished += On(OptimumEventKind.Vanished);
    }

    /// <summary>
    /// A heading, and a row for each optimum, after one for a best point that lies on none. Predicted values add a column for
    /// their uncertainty, and a last row for the best measured point.
    /// </summary>
    public string[][] Rows(TrackerResult result, bool round)
    {
        IReadOnlyList<Optimum> optima = result.Best is { Id: null } loner ? [loner, .. result.Optima] : result.Optima;
        bool predicts = optima.Any(optimum => optimum.IsPredicted);
        string[] values = predicts ? ["value", "uncertainty"] : ["value"];
        List<string[]> rows = [["id", .. values, .. space.Variables.Select(variable => variable.Name)]];
        rows.AddRange(optima.Select(optimum => Row(optimum.Id is { } id ? Text.Of(id) : "best", optimum, predicts, round)));
        if (result.BestMeasured is { } measured)
        {
            rows.Add(Row("measured", measured, predicts, round));
        }

        return [.. rows];
    }

    private static void WriteContext(Utf8JsonWriter writer, IEnumerable<(Variable, double)> readings)
    {
        foreach ((Variable condition, double reading) in readings)
        {
            if (condition.Kind == VariableKind.Choice && condition.Allows(reading))
            {
                writer.WriteString(condition.Name, condition.Format(reading));
            }
            else
            {
                writer.WriteNumberOrNull(condition.Name, reading);
            }
        }
    }

    private static string Uncertainty(Optimum optimum, bool round) =>
        optimum.Uncertainty is not { } deviation ? "-" : round ? Terminal.Round(deviation, 2) : Text.Of(deviation);

    private void WriteOptimum(Utf8JsonWriter writer, Optimum optimum)
    {
        writer.WriteNumberOrNull("id", optimum.Id);
        WritePoint(writer, optimum.Point);
        writer.WriteNumberOrNull("value", optimum.Value);
        if (optimum.IsPredicted)
        {
            writer.WriteBoolean("predicted", true);
            writer.WriteNumberOrNull("uncertainty", optimum.Uncertainty);
        }

        if (optimum.Evaluation is { } trial)
        {
            writer.WriteNumber("evaluation", trial);
        }

        if (optimum.Time is { } time)
        {
            writer.WriteNumber("time", time);
        }
    }

    private void WriteText(Terminal terminal, TrackerResult result)
    {
        string ending = result.StopReason switch
        {
            StopReason.Target => "; reached the target",
            StopReason.Patience => "; stopped, as it gained no more",
            StopReason.Time => "; stopped at the time limit",
            StopReason.Interrupted => "; interrupted",
            StopReason.Failed => "; the run failed",
            _ => "",
        };
        string observations = result.Observations > 0 ? $"{Plural.Of(result.Observations, "observation")}, " : "";
        string breaches = result.Breaches > 0
            ? $", {result.Breaches} over a limit by up to {Terminal.Round(result.WorstExcess, 3)}"
            : "";
        string measured = result.BestMeasured?.Evaluation is { } trial ? $"; best measured in evaluation {trial}" : "";
        string holding = result.IsHolding ? "; holding the machine" : "";
        terminal.Out.WriteLine(
            $"{Labels.OfAlgorithm(result.Algorithm)}, seed {Text.Of(result.Seed)}: "
            + $"{Plural.Of(result.Evaluations, "evaluation")} "
            + $"({result.Failures} failed{breaches}), {observations}{Brief(result)}{measured}{holding}{ending}");

        if (conditions is { Count: > 0 })
        {
            string doubt = result is { HasEvidence: false, Best: not null } ? " There is no evidence under such conditions." : "";
            terminal.Out.WriteLine($"For {new SearchSpace(conditions).Describe(result.Context)}.{doubt}");
        }

        string[][] rows = Rows(result, terminal.OutIsScreen);
        if (rows.Length == 1)
        {
            return;
        }

        int hidden = 0;
        if (terminal.OutIsScreen && space.Dimension > MostColumns)
        {
            hidden = Math.Max(0, rows.Length - 1 - MostColumns);
            rows = [.. rows[0].Select((_, column) => rows.SkipLast(hidden).Select(row => row[column]).ToArray())];
        }

        terminal.WriteTable(rows[0], rows[1..]);
        if (hidden > 0)
        {
            terminal.Out.WriteLine($"... and {hidden} more; --json or a pipe shows all.");
        }
    }

    private string[] Row(string name, Optimum optimum, bool predicts, bool round) =>
    [
        name,
        round ? Terminal.Round(optimum.Value, 6) : Text.Of(optimum.Value),
        .. predicts ? [Uncertainty(optimum, round)] : Array.Empty<string>(),
        .. space.Variables.Select((variable, i) =>
            round && variable.Count == 0 ? Rounded(variable, optimum.Point[i]) : variable.Format(optimum.Point[i])),
    ];

    /// <summary>An angle that rounds to a full turn is shown at its start.</summary>
    private static string Rounded(Variable variable, double value)
    {
        int digits = DigitsFor(variable);
        bool isFullTurn = variable.Wraps && Text.Round(value, digits) == Text.Round(variable.High, digits);
        return Terminal.Round(isFullTurn ? variable.Low : value, digits);
    }

    /// <summary>Six digits, and more where a narrow range lies far from 0.</summary>
    private static int DigitsFor(Variable variable) =>
        6 + (int)Math.Clamp(Math.Log10(Math.Abs(variable.High) / (variable.High - variable.Low)), 0, 11);
}
