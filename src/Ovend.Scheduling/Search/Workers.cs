using System.Runtime.ExceptionServices;

namespace Ovend.Scheduling.Search;

/// <summary>Runs a search's workers on threads of their own, so that a long search never starves the caller's thread pool.</summary>
internal static class Workers
{
    /// <summary>
    /// Calls <paramref name="work"/> once for each number below <paramref name="count"/>, on up to <paramref name="threads"/> threads
    /// of which the caller's is one, and returns when all have ended. A worker's exception ends the budget and is thrown here.
    /// </summary>
    public static void Run(int count, int threads, Budget budget, Action<int> work)
    {
        var taken = -1;
        ExceptionDispatchInfo? failure = null;
        void Serve()
        {
            try
            {
                for (int worker; (worker = Interlocked.Increment(ref taken)) < count;)
                {
                    work(worker);
                }
            }
            catch (Exception exception)
            {
                Interlocked.CompareExchange(ref failure, ExceptionDispatchInfo.Capture(exception), null);
                budget.End();
            }
        }

        var others = new Thread[Math.Max(0, Math.Min(count, threads) - 1)];
        for (var index = 0; index < others.Length; index++)
        {
            others[index] = new Thread(Serve) { IsBackground = true, Name = "ovend search" };
            others[index].Start();
        }

        Serve();
        foreach (var thread in others)
        {
            thread.Join();
        }

        failure?.Throw();
    }
}
