namespace Ovend.Cli.Options;

internal static class ExitStatus
{
    public const int Done = 0;
    public const int Failure = 1;
    public const int BadInput = 2;
    public const int Unschedulable = 3;
    public const int Rejected = 3;
    public const int NotCompleted = 3;
}
