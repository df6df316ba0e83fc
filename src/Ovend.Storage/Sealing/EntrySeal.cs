namespace Ovend.Storage.Sealing;

/// <summary>The seal of a journal entry, which stands for that entry and for all the entries and messages before it.</summary>
/// <param name="Seal">64 hexadecimal digits, in lower case.</param>
/// <param name="SealedLaterAt">When an upgrade sealed it; null if it was sealed as it was written.</param>
internal sealed record EntrySeal(long Entry, string Seal, long? SealedLaterAt = null);
