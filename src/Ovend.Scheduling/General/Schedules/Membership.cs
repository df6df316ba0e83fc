using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Ovend.Scheduling.Instances;

namespace Ovend.Scheduling.General.Schedules;

/// <summary>Which batch each job is in, and what that batch would be like without it.</summary>
internal sealed class Membership(Instance instance)
{
    /// <summary>By job: its duration, its release and its over-burn limit, negated. A batch has the greatest of each.</summary>
    private readonly Vector256<long>[] extremes =
        Array.ConvertAll(instance.Jobs, job => Vector256.Create(job.Duration, job.Release, -job.Totals.Limit, 0));

    /// <summary>By job.</summary>
    public Member[] Members { get; } = new Member[instance.Jobs.Length];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Enter(BatchState batch)
    {
        var (first, jobs) = (Vector256.Create(0, 0, -long.MaxValue, 0), extremes);
        var second = first;
        foreach (var job in batch.Jobs)
        {
            (first, second) = (Vector256.Max(first, jobs[job]), Vector256.Max(second, Vector256.Min(first, jobs[job])));
        }

        for (var index = 0; index < batch.Count; index++)
        {
            ref var member = ref Members[batch[index]];
            (member.Batch, member.Index) = (batch, index);
            member.Others = Vector256.ConditionalSelect(Vector256.Equals(jobs[batch[index]], first), second, first);
        }
    }
}

internal struct Member
{
    public BatchState Batch;

    /// <summary>Among the batch's jobs.</summary>
    public int Index;

    public Vector256<long> Others;

    /// <summary>Of the batch's other jobs; 0 if there are none.</summary>
    public readonly long Longest => Others[0];

    /// <inheritdoc cref="Longest"/>
    public readonly long Release => Others[1];

    /// <summary>The tightest over-burn limit of the batch's other jobs.</summary>
    public readonly long Limit => -Others[2];
}
