using System.Globalization;
using System.Security.Cryptography;
using System.Text;
using Ovend.Model;
using Ovend.Model.Text;

namespace Ovend.Control.Records;

internal enum JobState
{
    Pending,
    Held,
    Commanded,
    Running,
    Completed,
    Cancelled,

    /// <summary>A lot that has parts, not all of which are finished.</summary>
    Split,
}

/// <summary>Why a job is held.</summary>
/// <param name="Cause">An alarm's code, <see cref="OnRequest"/> or <see cref="UntilIdle"/>.</param>
/// <param name="Subject">That alarm's subject, or the batch that was withdrawn.</param>
internal sealed record Hold(string Cause, string? Subject = null)
{
    public const string OnRequest = "request";

    /// <summary>Its batch was withdrawn unconfirmed. The oven's next idle shows that it never went in.</summary>
    public const string UntilIdle = "withdrawn";
}

/// <summary>A job as the daemon knows it.</summary>
/// <param name="Spec">As it was sent, in milliseconds.</param>
internal sealed record JobRecord(Job Spec, long ReceivedAt)
{
    private const int MostListed = 12;

    public string Id => Spec.Id;

    public JobState State { get; init; }

    public long? Revision { get; init; }

    /// <summary>The burn time that controllers have credited it with, at its present recipe.</summary>
    public long CreditedMs { get; init; }

    /// <summary>The most that it can have been burnt in aborted batches. It counts against its over-burn limit.</summary>
    public long ExposedMs { get; init; }

    /// <summary>Its latest batch. Null while it is pending.</summary>
    public string? BatchId { get; init; }

    public long? CompletedAt { get; init; }

    public Hold? Hold { get; init; }

    public bool Expedited { get; init; }

    /// <summary>The oven that aborted it and has not been empty since.</summary>
    public string? InOven { get; init; }

    /// <summary>What a refused update asked for, like <c>48h at 150C</c>. Until that is settled, no batch lets it go.</summary>
    public string? RefusedUpdate { get; init; }

    /// <summary>It was accepted by a release that ignored a job's board, quantity, split, temperature and ovens.</summary>
    public bool PredatesFloorFields { get; init; }

    /// <summary>The id of the split lot that it is a part of.</summary>
    public string? Lot { get; init; }

    /// <summary>How many jobs it was split into; 0 if it was not. Such a lot is never planned itself: it only stands for them.</summary>
    public int Parts { get; init; }

    public IEnumerable<string> PartIds => Enumerable.Range(1, Parts).Select(part => $"{Id}/{part}");

    /// <summary>It can be planned.</summary>
    public bool IsQueued => State == JobState.Pending && InOven is null;

    public bool IsWaiting => State is JobState.Pending or JobState.Held;

    public bool IsFinished => State is JobState.Completed or JobState.Cancelled;

    /// <summary>It waits or is in a batch, which a split lot never does itself.</summary>
    public bool IsUnderWay => !IsFinished && Parts == 0;

    public long RemainingMs => Spec.Duration - CreditedMs;

    /// <summary>The ids for an alarm's message, which must stay short.</summary>
    public static string List(IEnumerable<JobRecord> jobs) => ShortList.Of([.. jobs.Select(job => job.Id)], MostListed);

    /// <summary>What tells this version of the job from every other, however it was spelt. Stored, so its form must not change.</summary>
    public string ContentKey()
    {
        var content = string.Create(
            CultureInfo.InvariantCulture,
            $"{Spec.Duration}|{Spec.Due}|{Spec.Release}|{Spec.Size}|{Spec.Weight:0.######}|{Spec.MaxDuration}|{Spec.Hot}|{Revision}|");
        if (Spec is not { Board: null, Quantity: null, Split: false, Temperature: null, Ovens: null })
        {
            // No id has a control character, and a content without these fields begins with a digit.
            var ovens = string.Join('\t', Spec.Ovens ?? []);
            content = string.Create(
                CultureInfo.InvariantCulture,
                $"\n{Spec.Board}\n{Spec.Quantity}|{Spec.Split}|{Spec.Temperature:0.######}|{ovens}\n{content}");
        }

        return Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(content + Spec.Family)), 0, 12);
    }

    /// <summary>The work that is left, for planning.</summary>
    public Job Remaining() => CreditedMs == 0 && ExposedMs == 0 && !Expedited ? Spec : Spec with
    {
        Duration = RemainingMs,
        MaxDuration = Spec.MaxDuration is { } most ? Math.Max(most - ExposedMs, RemainingMs) : null,
        Hot = Spec.Hot || Expedited,
    };
}
