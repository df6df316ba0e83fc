using System.Runtime.CompilerServices;
using Ovend.Scheduling.Search;

namespace Ovend.Scheduling.SingleOven.Searching;

/// <summary>
/// One thread's account with the budget. Work is counted in units of a nanosecond or two, the same on every machine, and the clock
/// is read only now and then.
/// </summary>
/// <param name="share">The part of the budget after which it is over.</param>
/// <param name="incumbent">If given, it is over too once this is proven optimal.</param>
internal sealed class WorkMeter(Budget budget, double share, Incumbent? incumbent = null)
{
    private const long WorkPerIteration = 10_000;
    private const long WorkPerCheck = 20_000;

    private readonly long workLimit = budget.WorkLimit(WorkPerIteration);
    private long nextCheck;

    public long Work { get; private set; }

    /// <summary>The part of its share that is used up, as of the last check.</summary>
    public double Spent { get; private set; }

    /// <summary>At the rate so far.</summary>
    public double WorkLeft => Spent <= 0 ? double.MaxValue : Work * (1 - Spent) / Spent;

    public bool IsOver => Spent >= 1;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Spend(long work)
    {
        Work += work;
        if (Work >= nextCheck)
        {
            Check();
        }
    }

    public void Check()
    {
        nextCheck = Work + WorkPerCheck;
        Spent = incumbent is { IsProven: true } ? 1 : budget.Spent(Work, workLimit) / share;
    }
}
