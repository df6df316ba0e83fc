namespace Ovend.Audit.Views;

/// <summary>The public names of what keeps a job out of a batch.</summary>
internal static class Constraints
{
    public const string NotArrived = "not-arrived";
    public const string NotWaiting = "not-waiting";
    public const string Held = "held";
    public const string Release = "release";
    public const string Family = "family";
    public const string Capacity = "capacity";
    public const string OverBurn = "over-burn";
    public const string Downtime = "downtime";
    public const string Temperature = "temperature";
    public const string Ovens = "ovens";
    public const string Boards = "boards";
    public const string AvailableUntil = "available-until";
    public const string Pinned = "pinned";
    public const string Length = "length";
    public const string None = "none";
}
