using System.Runtime.InteropServices;
using Ovend.Scheduling.WholePlant.Facts;

namespace Ovend.Scheduling.Dispatching;

/// <summary>
/// The released jobs that a rule may choose from. A long queue shows only its most urgent, which keeps a whole plan near-linear. Jobs
/// queue apart by the ovens that can take them, so that no oven idles because its own work is out of sight.
/// </summary>
internal sealed class WaitingJobs(Instance instance, BatchPicker picker, int sight)
{
    private readonly List<int> visible = [];
    private readonly Queue?[] queueOf = new Queue[instance.Jobs.Length];
    private readonly Dictionary<long, Queue> byFamilyAndSize = [];
    private readonly Dictionary<string, Queue> byOvens = [];
    private readonly Queue only = new();

    public ReadOnlySpan<int> Visible => CollectionsMarshal.AsSpan(visible);

    public void Add(int job)
    {
        var queue = queueOf[job] = sight >= queueOf.Length ? only : QueueFor(instance.Jobs[job]);
        if (queue.Shown < sight)
        {
            queue.Shown++;
            visible.Add(job);
        }
        else
        {
            queue.Hidden.Enqueue(job, picker.Rank(job));
        }
    }

    public void Remove(ReadOnlySpan<int> jobs)
    {
        foreach (var job in jobs)
        {
            var queue = queueOf[job]!;
            queueOf[job] = null;
            if (queue.Hidden.TryDequeue(out var next, out _))
            {
                visible.Add(next);
            }
            else
            {
                queue.Shown--;
            }
        }

        visible.RemoveAll(job => queueOf[job] is null);
    }

    private Queue QueueFor(JobFacts job)
    {
        var key = ((long)job.Size * instance.FamilyCount) + job.Family;
        ref var queue = ref CollectionsMarshal.GetValueRefOrAddDefault(byFamilyAndSize, key, out _);
        if (queue is null)
        {
            var ovens = new string(Array.ConvertAll(instance.Ovens, oven => oven.Takes(job.Family, job.Size) ? 'y' : 'n'));
            queue = CollectionsMarshal.GetValueRefOrAddDefault(byOvens, ovens, out _) ??= new();
        }

        return queue;
    }

    private sealed class Queue
    {
        public PriorityQueue<int, Ranked> Hidden { get; } = new();

        public int Shown { get; set; }
    }
}
