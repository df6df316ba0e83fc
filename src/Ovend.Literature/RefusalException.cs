namespace Ovend.Literature;

/// <summary>A problem outside a paper's model, or a parameter that a method does not take. The message is for the user.</summary>
internal sealed class RefusalException(string reason) : Exception(reason);
