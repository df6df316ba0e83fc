using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Ovend.Scheduling.Instances;

namespace Ovend.Scheduling.Dispatching;

/// <summary>
/// The released jobs that a rule may choose from. A long queue shows only about <c>listLength</c> of them, which keeps a whole plan
/// near-linear. Jobs queue apart by the ovens that can take them, so that no oven idles because its own work is out of view. If the
/// length allows, they queue apart by family and rough duration too, so that an urgent job finds others like it to fill its batch.
/// </summary>
internal sealed class WaitingJobs
{
    private readonly BatchPicker picker;
    private readonly List<int> visible = [];
    private readonly Queue?[] queueOf;
    private readonly int shownPerQueue;

    public WaitingJobs(Instance instance, BatchPicker picker, int[] jobs, int listLength)
    {
        (this.picker, shownPerQueue) = (picker, listLength);
        queueOf = new Queue[instance.Jobs.Length];
        if (listLength >= jobs.Length)
        {
            Array.Fill(queueOf, new());
            return;
        }

        var queues = Divide(instance, jobs, byKind: true);
        if (queues * 2 * instance.JobsPerBatch <= listLength)
        {
            shownPerQueue = listLength / queues;
        }
        else
        {
            Divide(instance, jobs, byKind: false);
        }
    }

    public ReadOnlySpan<int> Visible => CollectionsMarshal.AsSpan(visible);

    public void Add(int job)
    {
        var queue = queueOf[job]!;
        if (queue.Shown < shownPerQueue)
        {
            queue.Shown++;
            visible.Add(job);
        }
        else
        {
            queue.Hidden.Enqueue(job, picker.Rank(job));
        }
    }

    /// <summary>Returns whether other jobs have come into view.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool Remove(ReadOnlySpan<int> jobs)
    {
        var rest = visible.Count - jobs.Length;
        foreach (var job in jobs)
        {
            visible.Remove(job);
            if (queueOf[job]!.Hidden.TryDequeue(out var next, out _))
            {
                visible.Add(next);
            }
            else
            {
                queueOf[job]!.Shown--;
            }
        }

        return visible.Count > rest;
    }

    /// <summary>Gives each job its queue, and returns the number of queues.</summary>
    private int Divide(Instance instance, int[] jobs, bool byKind)
    {
        var eligible = new Dictionary<(int, int, UInt128), string>();
        var queues = new Dictionary<string, Dictionary<long, Queue>>();
        foreach (var index in jobs)
        {
            var job = instance.Jobs[index];
            var ovens = CollectionsMarshal.GetValueRefOrAddDefault(eligible, (job.Size, job.Family, job.Totals.Barred), out _)
                ??= EligibleOvens(instance, job);

            // The exponent and two more bits: four classes for each doubling.
            var roughDuration = BitConverter.DoubleToInt64Bits(job.Duration) >> 50;
            var kind = byKind ? (roughDuration * instance.FamilyCount) + job.Family : 0;
            var kinds = CollectionsMarshal.GetValueRefOrAddDefault(queues, ovens, out _) ??= [];
            queueOf[index] = CollectionsMarshal.GetValueRefOrAddDefault(kinds, kind, out _) ??= new();
        }

        return queues.Values.Sum(kinds => kinds.Count);
    }

    private static string EligibleOvens(Instance instance, JobData job) =>
        new(Array.ConvertAll(instance.Ovens, oven => oven.CanRun(job.Totals) ? 'y' : 'n'));

    private sealed class Queue
    {
        public PriorityQueue<int, Ranked> Hidden { get; } = new();

        public int Shown { get; set; }
    }
}
