using System.Runtime.CompilerServices;
using Ovend.Model;
using Ovend.Scheduling.Numerics;

namespace Ovend.Scheduling.Rules;

/// <summary>
/// The rulebook, for one oven: what may share a batch, where it may run, how long it takes and when it may start. Whatever makes, times
/// or explains a batch asks here; only the checker states the rules again. Times are in the oven's own unit, ticks or milliseconds.
/// </summary>
/// <remarks>
/// The methods that take jobs apply every rule. Those that take totals are for the search, and leave the boards to
/// <see cref="BoardNeeds"/>. The search relies on this: a batch that is allowed stays allowed when jobs leave it.
/// </remarks>
internal sealed class BatchRules
{
    /// <summary>In a problem whose jobs list their ovens.</summary>
    public const int MostOvens = 128;

    private readonly Oven oven;
    private readonly ChangeoverTable changeovers;
    private readonly StaffedHours? staffedHours;

    /// <summary>All ones if a changeover may run before the jobs are released.</summary>
    private readonly long setupAhead;
    private readonly bool[] runs;

    /// <summary>From this time on a batch simply starts when it is ready, and ends its length later.</summary>
    private readonly long simpleFrom;

    /// <summary>So does one that ends by this time.</summary>
    private readonly long simpleUntil;

    /// <param name="index">The oven's place in its problem.</param>
    public BatchRules(Oven oven, FloorRules floor, int index = 0)
    {
        (this.oven, Floor, Index, Bit) = (oven, floor, index, index < 0 ? 0 : UInt128.One << index);
        (changeovers, staffedHours, setupAhead) = (floor.Changeovers, floor.StaffedHours, floor.Floor.SetupAhead ? -1 : 0);
        (Handling, AvailableFrom, Family) = (oven.Handling, oven.AvailableFrom, changeovers.NumberOf(oven.Family));
        (Capacity, AvailableUntil) = (oven.Capacity, oven.AvailableUntil ?? long.MaxValue);
        Downtime = oven.Downtime.Count == 0 ? [] : Window.Merged(oven.Downtime.Where(window => window.To > oven.AvailableFrom));
        (simpleFrom, simpleUntil) = staffedHours is not null ? (long.MaxValue, long.MinValue)
            : Downtime.Length == 0 ? (long.MinValue, long.MaxValue)
            : (Downtime[^1].To, Downtime[0].From);
        runs = [.. floor.Families.Names.Select(oven.Runs)];
    }

    /// <param name="jobs">All that it will be asked about.</param>
    public BatchRules(Oven oven, ShopFloor floor, IEnumerable<Job> jobs)
        : this(oven, new FloorRules(floor, jobs))
    {
    }

    public FloorRules Floor { get; }

    public int Index { get; }

    /// <summary>What stands for it in <see cref="BatchTotals.Barred"/>.</summary>
    public UInt128 Bit { get; }

    /// <summary>For estimates, and to skip what cannot fit. Only <see cref="CanJoin"/> and <see cref="CanRun"/> admit.</summary>
    public int Capacity { get; }

    public long Handling { get; }

    public long AvailableFrom { get; }

    /// <summary><see cref="long.MaxValue"/> if it has no last usable time. A batch is timed even if it then ends later.</summary>
    public long AvailableUntil { get; }

    /// <summary>The number of the family that it last ran.</summary>
    public int Family { get; }

    /// <summary>In order, without overlaps.</summary>
    public Window[] Downtime { get; }

    /// <summary>What keeps the job, even alone, out of the oven. The plant's boards are left to <see cref="Eligibility"/>.</summary>
    public static Obstacle WhyNot(Oven oven, Job job) =>
        WhyNot(oven, oven.Runs(job.Family), 1, BatchTotals.Empty, BatchTotals.Of(job, 0, IsBarred(oven, job) ? 1u : 0));

    public static bool CanTake(Oven oven, Job job) => WhyNot(oven, job) == Obstacle.None;

    /// <summary>Its <see cref="Bit"/> if the job may not use it.</summary>
    public UInt128 BarOn(Job job) => IsBarred(oven, job) ? Bit : 0;

    /// <summary>For this oven alone.</summary>
    public BatchTotals TotalsOf(Job job) => BatchTotals.Of(job, Floor.Families[job], BarOn(job));

    public BatchTotals TotalsOf(IEnumerable<Job> jobs)
    {
        var totals = BatchTotals.Empty;
        foreach (var job in jobs)
        {
            totals.Add(TotalsOf(job));
        }

        return totals;
    }

    /// <summary>What keeps a job out of a batch in this oven, at any time.</summary>
    public Obstacle WhyNot(IReadOnlyList<Job> batch, Job joining) => WhyNot(TotalsOf(batch), TotalsOf(joining)) switch
    {
        Obstacle.Family when batch[0].Family == joining.Family => Obstacle.Temperature,
        Obstacle.None when !Floor.NeedsOf(batch).Admit(Floor.KindOf(joining.Board), joining.Size, Floor.Stock) => Obstacle.Boards,
        var obstacle => obstacle,
    };

    /// <summary>The batch that comes of offering each job in turn, and taking it if it may join.</summary>
    /// <param name="boards">By kind, those that it may use. Null for the whole stock.</param>
    public List<T> Fill<T>(IEnumerable<T> offers, Func<T, Job> jobOf, int[]? boards = null)
    {
        var (taken, batch, needs) = (new List<T>(), BatchTotals.Empty, new BoardNeeds());
        foreach (var offer in offers)
        {
            var job = jobOf(offer);
            var (joining, kind) = (TotalsOf(job), Floor.KindOf(job.Board));
            if (CanJoin(batch, joining) && needs.Admit(kind, job.Size, boards ?? Floor.Stock))
            {
                taken.Add(offer);
                batch.Add(joining);
                needs.Add(kind, job.Size);
            }
        }

        return taken;
    }

    /// <summary>The start and the end of a batch that goes in as soon as it can. It may end after <see cref="AvailableUntil"/>.</summary>
    /// <param name="jobs">They may share a batch in this oven.</param>
    /// <param name="boards">Null if no others are in use.</param>
    public Window Place(IReadOnlyList<Job> jobs, long notBefore, string? previousFamily, BoardLedger? boards)
    {
        var batch = TotalsOf(jobs);
        var length = Length(batch.Longest, batch.Family, changeovers.NumberOf(previousFamily));
        return boards is null
            ? Place(notBefore, batch.Release, length, batch.Longest)
            : Place(notBefore, batch, length, Floor.NeedsOf(jobs), boards);
    }

    /// <summary>What keeps a batch from starting at this time in the empty oven.</summary>
    public Obstacle WhyNotAt(IReadOnlyList<Job> jobs, long start, string? previousFamily, BoardLedger? boards)
    {
        var batch = TotalsOf(jobs);
        var length = Length(batch.Longest, batch.Family, changeovers.NumberOf(previousFamily));
        var (loaded, end) = (start + Lead(length, batch.Longest), Staffed(start + length));
        return loaded < batch.Release ? Obstacle.Release
            : Staffed(start) > start || Staffed(loaded) > loaded ? Obstacle.Staffing
            : NextDowntime(start) is var next && next < Downtime.Length && end > Downtime[next].From ? Obstacle.Downtime
            : end > AvailableUntil ? Obstacle.AvailableUntil
            : boards?.ShortageOf(Floor.NeedsOf(jobs), start, end) is not null ? Obstacle.Boards
            : Obstacle.None;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool CanJoin(in BatchTotals batch, in BatchTotals joining) => WhyNot(batch, joining) == Obstacle.None;

    /// <summary>Whether the jobs' own lists of ovens allow this one. It has no branch.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool IsOpenTo(in BatchTotals jobs) => (jobs.Barred & Bit) is var both && ((ulong)both | (ulong)(both >> 64)) == 0;

    /// <summary>Whether this oven takes a job, or a batch that was put together for any oven.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool CanRun(in BatchTotals batch) => CanJoin(BatchTotals.Empty, batch);

    /// <summary>Handling, changeover and burn, after a batch of <paramref name="previousFamily"/>. No wait for people is in it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public long Length(long longest, int family, int previousFamily) => Handling + longest + changeovers.Time(previousFamily, family);

    /// <summary>The earliest start and end of a batch, boards aside, once the oven is free and its jobs are released.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Window Place(long free, long release, long length, long longest)
    {
        var start = Branchless.Max(free, Ready(release, length, longest));
        return (start >= simpleFrom) | (start + length <= simpleUntil) ? new(start, start + length) : PlaceAround(start, length, longest);
    }

    /// <summary>The earliest that a batch can start for its jobs' sake.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public long Ready(long release, long length, long longest) => release - Lead(length, longest);

    /// <summary>A span around a batch's place, anywhere in which it could run without a wait.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Window ClearAround(long start, long end)
    {
        if (start >= simpleFrom)
        {
            return new(simpleFrom, long.MaxValue);
        }

        var next = NextDowntime(start);
        return staffedHours is not null ? new(start, end) : new(next == 0 ? long.MinValue : Downtime[next - 1].To, Downtime[next].From);
    }

    /// <summary>The same, with its boards free throughout.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Window Place(long free, in BatchTotals batch, long length, BoardNeeds needs, BoardLedger boards)
    {
        var place = Place(free, batch.Release, length, batch.Longest);
        while (boards.ShortageOf(needs, place.From, place.To) is { Until: < long.MaxValue and var until })
        {
            place = Place(until, batch.Release, length, batch.Longest);
        }

        return place;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public long End(long free, long release, long length, long longest) => Place(free, release, length, longest).To;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public long End(in BatchTotals batch, long free, int previousFamily) =>
        End(free, batch.Release, Length(batch.Longest, batch.Family, previousFamily), batch.Longest);

    /// <summary>The latest that a batch of this length can start if it is to be out by then. With staffing it is an estimate.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public long LatestStart(long end, long length)
    {
        if ((end - length >= simpleFrom) | (end <= simpleUntil))
        {
            return end - length;
        }

        for (var window = Math.Min(NextDowntime(end), Downtime.Length - 1); window >= 0 && end - length < Downtime[window].To; window--)
        {
            end = Math.Min(end, Downtime[window].From);
        }

        return staffedHours is null ? end - length : staffedHours.Previous(staffedHours.Previous(end) - length);
    }

    /// <summary>The first instant from this time on at which someone can load or unload.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public long Staffed(long time) => staffedHours?.Next(time) ?? time;

    /// <summary>The index of the first window that ends after this time; the number of windows if none does.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int NextDowntime(long time)
    {
        var (windows, low) = (Downtime, 0);
        for (var span = windows.Length + 1; span > 1; span -= span >> 1)
        {
            low += (span >> 1) & -Unsafe.BitCast<bool, byte>(windows[low + (span >> 1) - 1].To <= time);
        }

        return low;
    }

    private static bool IsBarred(Oven oven, Job job) => job.Ovens?.Contains(oven.Id) == false;

    /// <summary>The rules on what may share a batch, and in which oven.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Obstacle WhyNot(Oven oven, bool runsFamily, UInt128 bit, in BatchTotals batch, in BatchTotals joining) =>
        joining.Family != batch.Family && batch.Count > 0 ? Obstacle.Family
        : !runsFamily ? Obstacle.OvenFamily
        : (joining.Barred & bit) != 0 ? Obstacle.JobOvens
        : batch.Size + joining.Size > oven.Capacity ? Obstacle.Capacity
        : joining.Longest > batch.Limit || batch.Longest > joining.Limit ? Obstacle.OverBurn
        : Obstacle.None;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Obstacle WhyNot(in BatchTotals batch, in BatchTotals joining) => WhyNot(oven, runs[joining.Family], Bit, batch, joining);

    /// <summary>How long after its start a batch needs its jobs.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private long Lead(long length, long longest) => setupAhead & (length - Handling - longest);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Window PlaceAround(long start, long length, long longest)
    {
        var lead = Lead(length, longest);
        while (true)
        {
            start = Staffed(start);
            if (lead > 0 && Staffed(start + lead) is var loaded && loaded > start + lead)
            {
                start = loaded - lead;
                continue;
            }

            var (end, next) = (Staffed(start + length), NextDowntime(start));
            if (next == Downtime.Length || end <= Downtime[next].From)
            {
                return new(start, end);
            }

            start = Downtime[next].To;
        }
    }
}
