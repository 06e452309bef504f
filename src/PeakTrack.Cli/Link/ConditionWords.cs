using System.Text;
using PeakTrack.Cli.Output;

namespace PeakTrack.Cli.Link;

/// <summary>Reads a condition as a program spells it. What a sensor says in place of a reading does not stop a live run.</summary>
internal sealed class ConditionWords(TrackerOptions options, Action<string> warn)
{
    private readonly HashSet<string> _warned = [];

    public IReadOnlyList<Variable> Conditions => options.Context;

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
        if (isQuestion || !options.Live)
        {
            throw refusal;
        }

        lock (_warned)
        {
            if (_warned.Add(condition.Name))
            {
                warn($"{refusal.Message} Such readings count as missing.");
            }
        }

        return double.NaN;
    }
}
