using Ovend.Model;

namespace Ovend.Checking;

/// <summary>Judges one batch, such as a command, in any unit of time.</summary>
internal static class BatchChecker
{
    /// <param name="oven">As the batch finds it.</param>
    /// <param name="jobs">Those of the batch; at least one.</param>
    /// <param name="others">The boards that other batches hold.</param>
    /// <exception cref="InvalidPlanException">It breaks a rule.</exception>
    public static void Check(Oven oven, ShopFloor floor, Batch batch, IReadOnlyList<Job> jobs, IReadOnlyCollection<BoardUse> others)
    {
        var fault = ContentsFault(oven, floor, jobs) ?? TimingFault(oven, floor, batch, jobs) ?? BoardFault(floor, batch, jobs, others);
        if (fault is not null)
        {
            throw new InvalidPlanException(fault.Violation, $"{oven.Id} at {batch.Start}: {fault.Text}");
        }
    }

    public static bool CanTake(Oven oven, ShopFloor floor, Job job) => ContentsFault(oven, floor, [job]) is null;

    public static (long Time, decimal Cost) ChangeoverOf(ShopFloor floor, string? from, string? to) =>
        floor.Changeovers.FirstOrDefault(pair => pair.From == from && pair.To == to) is { } listed ? (listed.Time, listed.Cost)
        : to is not null && to != from ? (floor.Setups.GetValueOrDefault(to), 0)
        : (0, 0);

    public static IEnumerable<BoardUse> BoardsOf(ShopFloor floor, long start, long end, IEnumerable<Job> jobs) => floor.Boards.Count == 0
        ? []
        : jobs.Where(job => job.Board is not null)
            .GroupBy(job => job.Board!, (board, same) => new BoardUse(board, same.Sum(job => job.Size), start, end));

    private static Fault? ContentsFault(Oven oven, ShopFloor floor, IReadOnlyList<Job> jobs)
    {
        var (family, longest) = (jobs[0].Family, jobs.Max(job => job.Duration));
        return jobs.Any(job => job.Family != family) ? new(Violation.MixedFamilies, "mixed families")
            : jobs.Any(job => job.Temperature != jobs[0].Temperature) ? new(Violation.MixedTemperatures, "mixed temperatures")
            : oven.Families?.Any(allowed => allowed == family) == false ? new(Violation.OvenFamily, "a family that the oven does not run")
            : jobs.Any(job => job.Ovens?.Any(allowed => allowed == oven.Id) == false) ? new(Violation.JobOvens, "a job may not use it")
            : jobs.Sum(job => (long)job.Size) > oven.Capacity ? new(Violation.OverCapacity, "over capacity")
            : jobs.Any(job => longest > job.MaxDuration) ? new(Violation.OverBurn, "over-burn")
            : BoardFault(floor, new(oven.Id, 0, 1, []), jobs, []);
    }

    private static Fault? TimingFault(Oven oven, ShopFloor floor, Batch batch, IReadOnlyList<Job> jobs)
    {
        long StaffedFrom(long time) => Math.Max(time, floor.Staffing?.WindowsFrom(time).First().From ?? time);
        var changeover = ChangeoverOf(floor, oven.Family, jobs[0].Family).Time;
        var loaded = batch.Start + (floor.SetupAhead ? changeover : 0);
        var burnt = batch.Start + oven.Handling + changeover + jobs.Max(job => job.Duration);
        return jobs.Any(job => loaded < job.Release) ? new(Violation.BeforeRelease, "starts before a release")
            : batch.Start < oven.AvailableFrom ? new(Violation.OvenNotFree, "the oven is not free")
            : StaffedFrom(batch.Start) != batch.Start || StaffedFrom(loaded) != loaded ? new(Violation.Unstaffed, "nobody is there to load")
            : batch.End != StaffedFrom(burnt) ? new(Violation.WrongEnd, "wrong end")
            : oven.Downtime.Any(window => batch.End > window.From && batch.Start < window.To) ? new(Violation.InDowntime, "in downtime")
            : batch.End > oven.AvailableUntil ? new(Violation.PastAvailableUntil, "ends after the oven's last usable time")
            : null;
    }

    /// <summary>The boards in use rise only where a use begins, so those instants are the ones to count at.</summary>
    private static Fault? BoardFault(ShopFloor floor, Batch batch, IReadOnlyList<Job> jobs, IReadOnlyCollection<BoardUse> others)
    {
        foreach (var own in BoardsOf(floor, batch.Start, batch.End, jobs))
        {
            List<BoardUse> uses = [own, .. others.Where(use => use.Board == own.Board && use.From < own.To && use.To > own.From)];
            var most = uses.Select(use => Math.Max(use.From, own.From))
                .Max(time => uses.Sum(use => use.From <= time && time < use.To ? (long)use.Count : 0));
            if (most > floor.Boards.Sum(stock => stock.Id == own.Board ? stock.Count : 0))
            {
                return new(Violation.TooFewBoards, $"too few {own.Board} boards");
            }
        }

        return null;
    }

    private sealed record Fault(Violation Violation, string Text);
}
