namespace Ovend.Model;

/// <summary>The fields that protect a lot.</summary>
[Flags]
internal enum Protections
{
    None = 0,
    Family = 1,
    Size = 2,
    MaxDuration = 4,
    Board = 8,
    Quantity = 16,
    Split = 32,
    Temperature = 64,
    Ovens = 128,

    /// <summary>Those that the first releases ignored.</summary>
    FloorFields = Board | Quantity | Split | Temperature | Ovens,
}
