using Ovend.Audit.Queries;
using Ovend.Model;
using Ovend.Scheduling.Rules;
using static Ovend.Audit.Queries.AuditFormatter;

namespace Ovend.Audit.Explaining;

/// <summary>Sentences about what the shifts, the boards and the changeovers do to a batch.</summary>
/// <param name="isPlanned">It has not been commanded yet.</param>
internal sealed class FloorReasons(ExplainedBatch batch, bool isPlanned, AuditFormatter formatter)
{
    private readonly BatchRules rules = batch.Rules;
    private readonly BoardLedger boards = new(batch.Rules.Floor, batch.OtherBoards);

    /// <param name="since">When the wait began.</param>
    /// <param name="job">The job that is being explained, if any.</param>
    public IEnumerable<string> All(long since, Job? job)
    {
        var (forBoards, forStaff) = WaitsOfTheEmptyOven(since);
        forBoards ??= job is null ? null : WaitForOwnBoards(job, Math.Max(since, batch.Start - 1)) ?? WaitForOwnBoards(job, since);
        string?[] reasons = [forBoards, forStaff, Changeover(), WaitInside()];
        return reasons.OfType<string>();
    }

    /// <summary>Steps from one obstacle to the next until the batch starts, and keeps the last of each kind.</summary>
    private (string? ForBoards, string? ForStaff) WaitsOfTheEmptyOven(long since)
    {
        (string? forBoards, string? forStaff) = (null, null);
        for (var time = Math.Max(since, batch.Oven.AvailableFrom); time < batch.Start;)
        {
            var place = rules.Place(batch.Jobs, time, batch.Oven.Family, boards: null);
            if (rules.WhyNotAt(batch.Jobs, time, batch.Oven.Family, boards: null) == Obstacle.Staffing)
            {
                time = rules.Staffed(time);
                forStaff = $"Nobody {(isPlanned ? "is" : "was")} there to load it until {formatter.DayAndTime(time)}.";
            }
            else if (place.From > time)
            {
                time = place.From;
            }
            else if (boards.ShortageOf(rules.Floor.NeedsOf(batch.Jobs), time, place.To) is { Until: < long.MaxValue } shortage)
            {
                (time, forBoards) = (shortage.Until, WaitFor(shortage));
            }
            else
            {
                break;
            }
        }

        return (forBoards, forStaff);
    }

    /// <summary>Its oven may well be busy with other jobs meanwhile, just because these boards are taken.</summary>
    private string? WaitForOwnBoards(Job job, long since)
    {
        var (needs, wait) = (rules.Floor.NeedsOf([job]), (string?)null);
        for (var time = since; time < batch.Start && boards.ShortageOf(needs, time, time + 1) is { Until: < long.MaxValue } shortage;)
        {
            (time, wait) = (shortage.Until, WaitFor(shortage));
        }

        return wait;
    }

    private string WaitFor(BoardShortage shortage)
    {
        var stock = batch.Floor.Boards.ElementAtOrDefault(shortage.Kind);
        return $"It {(isPlanned ? "waits" : "waited")} for {Boards(shortage.Needed, stock?.Id)} until "
            + $"{formatter.DayAndTime(Math.Min(shortage.Until, batch.Start))}, "
            + $"with {Math.Max(0, shortage.Free)} of the plant's {stock?.Count ?? 0} free.";
    }

    private string? Changeover() =>
        batch.Floor.Changeovers.FirstOrDefault(pair => pair.From == batch.Oven.Family && pair.To == batch.Longest.Family) is { } pair
            ? $"The changeover from {pair.From} to {pair.To} takes {SpanMs(pair.Time)}"
                + (pair.Cost > 0 ? $" and costs {pair.Cost:0.######}." : ".")
            : null;

    private string? WaitInside() => rules.Staffed(batch.BurnEnd) is var unloaded && unloaded > batch.BurnEnd
        ? $"Its burn is timed to end on {formatter.DayAndTime(batch.BurnEnd)}, and it stays inside until someone comes on "
            + $"{formatter.DayAndTime(unloaded)}."
        : null;
}
