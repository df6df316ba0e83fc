namespace Ovend.Input;

/// <summary>The most that any input may hold.</summary>
internal static class Limits
{
    public const int MessageBytes = 4 << 20;
    public const int FileBytes = 64 << 20;
    public const int Nesting = 32;
    public const int IdLength = 128;
    public const int Jobs = 50_000;
    public const int DurationHours = 10_000;
    public const int Slots = 1_000_000;
    public const int Weight = 1_000_000;
}
