using System.ComponentModel;
using System.Globalization;

namespace PeakTrack.Engine;

/// <summary>Lets a configuration name an algorithm, as in <c>"Algorithm": "model"</c> or <c>"mpso population=50"</c>.</summary>
internal sealed class AlgorithmConverter : TypeConverter
{
    public override bool CanConvertFrom(ITypeDescriptorContext? context, Type sourceType) => sourceType == typeof(string);

    public override object? ConvertFrom(ITypeDescriptorContext? context, CultureInfo? culture, object value) =>
        value is string text && text.Split(' ', StringSplitOptions.RemoveEmptyEntries) is [var name, .. var options]
            ? options.Aggregate(Find(name), WithOption)
            : base.ConvertFrom(context, culture, value);

    private static Algorithm Find(string name) =>
        Names.Find<Algorithm>([new Auto(), new Adaptive(), new Model(), new Mpso()], known => known.Name, name, "algorithm");

    private static Algorithm WithOption(Algorithm algorithm, string setting) => setting.Split('=', 2) is [var option, var value]
        ? algorithm.With(option, value)
        : throw new InputException($"An algorithm's name is followed by OPTION=VALUE, but not by {Text.Quote(setting)}.");
}
