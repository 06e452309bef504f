namespace PeakTrack;

/// <summary>A setting, argument or file that cannot be used. The message is one line that names the cause and the value.</summary>
/// <param name="message">The cause and the value.</param>
/// <param name="innerException">The failure behind it, if any.</param>
public sealed class InputException(string message, Exception? innerException = null) : ArgumentException(message, innerException);
