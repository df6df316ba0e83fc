namespace Ovend.Literature.Common;

/// <summary>A problem outside a paper's model, or a parameter that a method does not take. The message is for the user.</summary>
internal sealed class RefusalException(string reason) : Exception(reason);
