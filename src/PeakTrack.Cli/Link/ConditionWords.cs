using System.Text;
using PeakTrack.Cli.Output;
using PeakTrack.Running;

namespace PeakTrack.Cli.Link;

/// <summary>Reads a condition as a program spells it. What a sensor says in place of a reading does not stop a live run.</summary>
internal sealed class ConditionWords(Tracker tracker, Action<string> warn)
{
    private readonly HashSet<string> _warned = [];

    public IReadOnlyList<Variable> Conditions => tracker.Options.Context;

    /// <summary>The reading; NaN if it is missing.</summary>
    /// <exception cref="InputException">The word is no reading, in a question or in a run that is not live.</exception>
    public double Read(Variable condition, string word, bool isQuestion = false)
    {
        bool isChoice = condition.Kind == VariableKind.Choice;
        if (condition.FindChoice(word) is { } index)
        {
            return index;
        }

        if (PrintedNumber.TryRead(Encoding.UTF8.GetBytes(word.Trim()), out double number) && (!isChoice || double.IsNaN(number)))
        {
            return number;
        }

        InputException refusal = isChoice
            ? condition.UnknownChoice(word)
            : new($"The condition {Text.Quote(condition.Name)} must be a number with a decimal point, but is {Text.Quote(word)}.");
        if (isQuestion || !tracker.Options.Live)
        {
            throw refusal;
        }

        WarnOnce(condition.Name, $"{refusal.Message} Such readings count as missing.");
        return double.NaN;
    }

    /// <summary>Reads the conditions of a program's answer, where a null stands for one that it has left out.</summary>
    /// <returns>Null if some are left out and may not be. In a first answer, that is a mistake in the program.</returns>
    /// <exception cref="FormatException">A word is no reading. The message goes behind the program's name.</exception>
    public double[]? ReadAnswer(IReadOnlyList<string?> words)
    {
        if (words.Contains(null))
        {
            if (!tracker.Options.Live || !((IRunHost)tracker).Engine.Conditions.AreKnown)
            {
                return null;
            }

            WarnOnce("", "An answer lacks a condition. Such readings count as missing; print nan for them.");
        }

        try
        {
            return [.. Conditions.Zip(words, (condition, word) => word is null ? double.NaN : Read(condition, word))];
        }
        catch (InputException refusal)
        {
            throw new FormatException($"printed a condition that cannot be read. {refusal.Message}", refusal);
        }
    }

    private void WarnOnce(string subject, string warning)
    {
        lock (_warned)
        {
            if (_warned.Add(subject))
            {
                warn(warning);
            }
        }
    }
}
