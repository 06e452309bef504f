using System.Globalization;

namespace PeakTrack.Algorithms;

/// <summary>The mechanisms that an algorithm's option <c>without</c> has switched off.</summary>
/// <typeparam name="T">The mechanisms, of which the first stands for none.</typeparam>
/// <param name="Off">A bit for each.</param>
internal readonly record struct Ablation<T>(ulong Off)
    where T : struct, Enum
{
    public bool Uses(T mechanism) => (Off & BitOf(mechanism)) == 0;

    public Setting ToSetting(Func<Ablation<T>, Configurable> with)
    {
        T[] all = Enum.GetValues<T>();
        Ablation<T> self = this;
        string present = string.Join(',', all.Where(mechanism => !self.Uses(mechanism)).DefaultIfEmpty().Select(NameOf));
        string allowed = $"one of {string.Join(", ", all.Select(NameOf))}, or several with commas between them";
        return Setting.FreeText("without", "Mechanisms to switch off, for ablations", present, allowed, text => with(Parse(text)));
    }

    private static Ablation<T> Parse(string text)
    {
        ulong off = 0;
        foreach (string name in text.Split(',', StringSplitOptions.TrimEntries))
        {
            off |= BitOf(Names.Find(Enum.GetValues<T>(), NameOf, name, "without"));
        }

        return new(off);
    }

    private static string NameOf(T mechanism) => Text.NameOf(mechanism);

    private static ulong BitOf(T mechanism) => (1UL << Convert.ToInt32(mechanism, CultureInfo.InvariantCulture)) & ~1UL;
}
