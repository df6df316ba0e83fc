using Ovend.Control.Records;
using Ovend.Formats.Writing;
using Ovend.Model;
using Ovend.Model.Text;

namespace Ovend.Audit.Views;

internal sealed record BoardCount(string Board, int Count)
{
    public static IEnumerable<BoardCount> Of(IEnumerable<Job> jobs) => jobs.Where(job => job.Board is not null)
        .GroupBy(job => job.Board!, (board, same) => new BoardCount(board, same.Sum(job => job.Size)));

    public BoardUse During(Batch batch) => new(Board, Count, batch.Start, batch.End);
}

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

    /// <summary>In °C.</summary>
    public decimal? Temperature { get; init; }

    public IReadOnlyList<BoardCount> Boards { get; init; } = [];

    /// <summary>It is planned, and a planner has chosen it as its oven's next.</summary>
    public bool Pinned { get; init; }

    /// <param name="batch">In epoch milliseconds.</param>
    public static BatchView Planned(Batch batch, Func<string, JobRecord> job) => Of(null, "planned", batch, job);

    /// <param name="place">When it was in the oven, or is expected to be.</param>
    public static BatchView Of(BatchRecord batch, Batch place, Func<string, JobRecord> job)
    {
        // A batch that failed finished nothing, on time or late.
        var view = Of(batch.Id, batch.State.Name(), place, job);
        return batch.IsLive || batch.State == BatchStatus.Completed ? view : view with { Late = [] };
    }

    private static BatchView Of(string? id, string state, Batch batch, Func<string, JobRecord> job)
    {
        var jobs = batch.Jobs.Select(id => job(id).Remaining()).OrderBy(job => job.Due ?? long.MaxValue).ToList();
        return new(id, state, batch.Oven, batch.Start.ToInstant(), batch.End.ToInstant(), jobs.ConvertAll(job => job.Id))
        {
            Family = jobs.FirstOrDefault()?.Family,
            Temperature = jobs.FirstOrDefault()?.Temperature,
            Boards = [.. BoardCount.Of(jobs)],
            Slots = jobs.Sum(job => job.Size),
            LengthSetBy = jobs.MaxBy(job => job.Duration)?.Id,
            Late = [.. jobs.Where(job => job.Due < batch.End).Select(job => job.Id)],
            Hot = [.. jobs.Where(job => job.Hot).Select(job => job.Id)],
        };
    }
}
