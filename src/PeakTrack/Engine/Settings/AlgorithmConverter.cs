using System.ComponentModel;
using System.Globalization;

namespace PeakTrack.Engine;

/// <summary>Lets a configuration name an algorithm, as in <c>"Algorithm": "model"</c>.</summary>
internal sealed class AlgorithmConverter : TypeConverter
{
    public override bool CanConvertFrom(ITypeDescriptorContext? context, Type sourceType) => sourceType == typeof(string);

    public override object? ConvertFrom(ITypeDescriptorContext? context, CultureInfo? culture, object value) =>
        value is string name
            ? Names.Find<Algorithm>([new Auto(), new Adaptive(), new Model(), new Mpso()], known => known.Name, name, "algorithm")
            : base.ConvertFrom(context, culture, value);
}
