namespace Ovend.Formats.Errors;

/// <summary>A foreseen failure around ovend. The message gives the cause and the cure, and is shown without a trace.</summary>
internal sealed class FailureException(string message, Exception? cause = null) : Exception(message, cause);
