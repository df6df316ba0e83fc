namespace Ovend.Control.State;

/// <summary>Counts the changes that a plan depends on, so that a plan can be told from one made for an earlier state.</summary>
internal sealed class PlanInputs
{
    private string? firstCause = "start";

    /// <summary>Rises with every change that calls for a new search.</summary>
    public long Version { get; private set; } = 1;

    /// <summary>
    /// Rises only when the pending jobs, the pins or the rules change. Until then, a plan may be out of date but can still be commanded.
    /// </summary>
    public long QueueVersion { get; private set; }

    /// <summary>The first change that no plan has answered yet.</summary>
    public string Cause => firstCause ?? "search resumed";

    public void Changed(string cause, bool ofQueue = false)
    {
        firstCause ??= cause;
        Version++;
        QueueVersion += ofQueue ? 1 : 0;
    }

    public void Answered() => firstCause = null;
}
