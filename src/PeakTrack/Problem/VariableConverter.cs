using System.ComponentModel;
using System.Globalization;

namespace PeakTrack.Problem;

/// <summary>Lets a configuration spell a variable as the tool does: <c>"threads=1:16:int"</c> or <c>"fuel=gas,oil"</c>.</summary>
internal sealed class VariableConverter : TypeConverter
{
    public override bool CanConvertFrom(ITypeDescriptorContext? context, Type sourceType) => sourceType == typeof(string);

    /// <summary>Otherwise Json.NET would write a variable as text.</summary>
    public override bool CanConvertTo(ITypeDescriptorContext? context, Type? destinationType) => false;

    public override object? ConvertFrom(ITypeDescriptorContext? context, CultureInfo? culture, object value) => value switch
    {
        string text when text.Contains(',', StringComparison.Ordinal) && !text.Contains(':', StringComparison.Ordinal) =>
            VariableText.ReadChoice(text, "entry"),
        string text => VariableText.ReadRange(text, "entry", warn: _ => { }),
        _ => base.ConvertFrom(context, culture, value),
    };
}
