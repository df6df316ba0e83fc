using Ovend.Control.Records;
using Ovend.Formats.Writing;
using Ovend.Model;
using Ovend.Model.Text;

namespace Ovend.Audit.Views;

/// <summary>A batch that was commanded, or one of a plan, which has no id yet.</summary>
/// <param name="Jobs">The one that is due first leads.</param>
internal sealed record BatchView(string? Id, string State, string Oven, DateTime Start, DateTime End, IReadOnlyList<string> Jobs)
{
    public string? Family { get; init; }

    public int Slots { get; init; }

    /// <summary>Its longest job.</summary>
    public string? LengthSetBy { get; init; }

    public IReadOnlyList<string> Late { get; init; } = [];

    public IReadOnlyList<string> Hot { get; init; } = [];

    /// <param name="batch">In epoch milliseconds.</param>
    public static BatchView Planned(Batch batch, Func<string, JobRecord> job) => Of(null, "planned", batch, job);

    public static BatchView Of(BatchRecord batch, long now, Func<string, JobRecord> job)
    {
        // A batch that failed finished nothing, on time or late.
        var view = Of(batch.Id, batch.State.Name(), PlaceOf(batch, now), job);
        return batch.IsLive || batch.State == BatchStatus.Completed ? view : view with { Late = [] };
    }

    /// <summary>When it was in the oven. One that is overdue is there still.</summary>
    public static Batch PlaceOf(BatchRecord batch, long now) => new(
        batch.Oven,
        batch.StartedAt ?? batch.CommandedAt,
        batch.EndedAt ?? Math.Max(now, batch.EndsAt),
        [.. batch.JobsInside]);

    private static BatchView Of(string? id, string state, Batch batch, Func<string, JobRecord> job)
    {
        var jobs = batch.Jobs.Select(id => job(id).Remaining()).OrderBy(job => job.Due ?? long.MaxValue).ToList();
        return new(id, state, batch.Oven, batch.Start.ToInstant(), batch.End.ToInstant(), jobs.ConvertAll(job => job.Id))
        {
            Family = jobs.FirstOrDefault()?.Family,
            Slots = jobs.Sum(job => job.Size),
            LengthSetBy = jobs.MaxBy(job => job.Duration)?.Id,
            Late = [.. jobs.Where(job => job.Due < batch.End).Select(job => job.Id)],
            Hot = [.. jobs.Where(job => job.Hot).Select(job => job.Id)],
        };
    }
}
