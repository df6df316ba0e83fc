namespace Ovend.Audit.Views;

/// <summary>Why a job or a batch went, or will go, when it does.</summary>
/// <param name="Kind"><c>job</c> or <c>batch</c>.</param>
/// <param name="Reasons">Whole sentences, the most telling first.</param>
internal sealed record Explanation(string Id, string Kind, string Summary, IReadOnlyList<string> Reasons)
{
    public JobView? Job { get; init; }

    /// <summary>The requests about the job that need the right to overrule.</summary>
    public IReadOnlyList<string> Overruling { get; init; } = [];

    public BatchView? Batch { get; init; }

    /// <summary>The plan that it was commanded from, or that it stands in.</summary>
    public long? PlanId { get; init; }

    /// <summary>For a job, the batches that go before it on the ovens that can take it; of very many, the nearest.</summary>
    public IReadOnlyList<BatchAhead> Ahead { get; init; } = [];

    public int AheadCount { get; init; }

    /// <summary>For a batch, the most urgent of the jobs that it left waiting.</summary>
    public IReadOnlyList<KeptOut> LeftWaiting { get; init; } = [];

    /// <summary>For a job that has gone in, this is about the first chance that it was not given.</summary>
    public CostOfLoading? IfLoadedNow { get; init; }
}

internal sealed record BatchAhead(BatchView Batch, string WhyFirst, KeptOut KeptOut)
{
    /// <summary>Both, as they are shown.</summary>
    public string Why => KeptOut.Constraint is Constraints.NotArrived or Constraints.NotWaiting or Constraints.Held or Constraints.Release
        ? $"This job was not ready: {KeptOut.Why}."
        : $"First: {WhyFirst}. Kept out: {KeptOut.Why}.";
}

/// <summary>Why a job is not in a batch.</summary>
/// <param name="Constraint">One of <see cref="Constraints"/>.</param>
internal sealed record KeptOut(string Job, string Constraint, string Why);

/// <summary>A plan beside the one that the solver makes of it when the job goes first.</summary>
/// <param name="Job">Its place in both.</param>
/// <param name="Later">The jobs that would end later, the most first; of very many, the first.</param>
internal sealed record CostOfLoading(
    string Summary, JobChangeView Job, PlanTotals Before, PlanTotals After, IReadOnlyList<JobChangeView> Later, int LaterCount);

/// <summary>The present queue planned without a pin and with it.</summary>
/// <param name="Summary">If it is not allowed, the rule that forbids it.</param>
internal sealed record CostOfPin(bool Allowed, string Summary)
{
    public PlanTotals? Before { get; init; }

    public PlanTotals? After { get; init; }

    /// <summary>The jobs that would end later, the most first; of very many, the first.</summary>
    public IReadOnlyList<JobChangeView> Later { get; init; } = [];

    public int LaterCount { get; init; }
}
