using System.Buffers;
using System.Security.Cryptography;
using System.Text;
using Ovend.Audit.Queries;
using Ovend.Configuration;
using Ovend.Control.Messages;
using Ovend.Control.Records;
using Ovend.Formats.Errors;
using Ovend.Formats.Problems;
using Ovend.Formats.Records;
using Ovend.Formats.Values;
using Ovend.Formats.Writing;
using Ovend.Model;
using Ovend.Model.Text;
using Ovend.Mqtt.Messages;

namespace Ovend.Web;

/// <summary>A file of lots, read as <c>ovend submit</c> reads it and tried on a copy of the plant.</summary>
internal sealed class LotsPreview(Settings settings, Topics topics, MessageReader reader)
{
    private const int MostShown = 1000;

    private static readonly Result[] Order = [Result.Rejected, Result.Updated, Result.Accepted, Result.Duplicate];

    private readonly List<string> warnings = [];
    private readonly List<(JobMessage Job, TrialOutcome Outcome)> lots = [];
    private readonly List<(Inbound Message, int[] Lots)> parts = [];
    private IReadOnlyList<ColumnView> columns = [];
    private TimeZoneInfo zone = TimeZoneInfo.Utc;

    /// <summary>Why the file as a whole cannot be read.</summary>
    public string? Error { get; private set; }

    /// <summary>The digest of what would be sent, then that of what would become of it.</summary>
    private (string Sent, string Outcome) Digests => (
        Digest(parts.Select(part => part.Message.Payload)),
        Digest(lots.Select(lot => lot.Outcome).Select(one =>
            $"{one.Receipt.Verdict.Result} {one.Receipt.Parts.Count} {KeyOf(one.Before)} {KeyOf(one.After)}")));

    public LotsPreview Read(string name, ArraySegment<byte> content, InputChoices choices, TrialPlant plant)
    {
        try
        {
            zone = choices.GivenZone() ?? TimeZoneInfo.Local;
            var file = choices.File(name) with
            {
                Content = content,
                OnHeader = headings => columns = [.. headings.Select(column => new ColumnView(column.Heading, column.Field?.Name))],
            };
            var families = (settings with { Plant = reader.Plant() }).Families().Concat(plant.Families);
            Try(JobMessages.ReadToSend(file, choices.Times(warnings.Add), warnings.Add, () => families), plant);
        }
        catch (InputException fault)
        {
            Error = fault.Message;
        }

        return this;
    }

    /// <summary>Whether it is the preview that was confirmed, or the same lots after they were taken, as a retry finds them.</summary>
    public bool Matches(string confirmed) => confirmed.Split('.') is [var sent, var outcome] && Digests is var own && sent == own.Sent
        && (outcome == own.Outcome || !lots.Exists(lot => lot.Outcome.After is not null));

    /// <summary>Has each message committed in turn, and takes the daemon's verdicts in place of the trial's.</summary>
    public async Task SendAsync(Func<Inbound, Task<IReadOnlyList<Verdict>>> commit)
    {
        foreach (var (message, places) in parts)
        {
            foreach (var (index, verdict) in (await commit(message)).Index())
            {
                var (job, outcome) = lots[places[index]];
                lots[places[index]] = (job, With(outcome, verdict, index));
            }
        }

        parts.Clear();
    }

    public LotsView View()
    {
        // A refused update is sent too, as by submit: the lot must then not ship on its old time.
        var hasNews = parts.SelectMany(part => part.Lots).Any(index => ResultOf(lots[index]) != Result.Duplicate);
        return new(columns, [.. JobReader.Vocabulary.Fields.Select(field => field.Name)], warnings)
        {
            Error = Error,
            Counts = lots.CountBy(lot => ResultOf(lot).Name()).ToDictionary(),
            Lots = [.. lots.OrderBy(lot => Array.IndexOf(Order, ResultOf(lot))).Take(MostShown).Select(ViewOf)],
            Confirm = hasNews && Digests is var (sent, outcome) ? $"{sent}.{outcome}" : null,
        };
    }

    private static Result ResultOf((JobMessage Job, TrialOutcome Outcome) lot) => lot.Outcome.Receipt.Verdict.Result;

    private static string? KeyOf(Job? job) => job is null ? null : new JobRecord(job, 0).ContentKey();

    private static TrialOutcome With(TrialOutcome outcome, Verdict verdict, int index) => outcome with
    {
        Receipt = outcome.Receipt with { Verdict = verdict with { Reason = JobMessages.WithoutPlace(verdict.Reason, index) } },
    };

    private static string Digest(IEnumerable<string> texts)
    {
        using var hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
        foreach (var text in texts)
        {
            hash.AppendData(Encoding.UTF8.GetBytes($"{text}\n"));
        }

        return Convert.ToHexStringLower(hash.GetHashAndReset(), 0, 16);
    }

    private void Try(IReadOnlyList<JobMessage> jobs, TrialPlant plant)
    {
        lots.AddRange(jobs.Select(job => (job, new TrialOutcome(new(job.Id, Verdict.Rejected(job.Fault ?? "")), null, null))));
        var readable = new Queue<int>(Enumerable.Range(0, jobs.Count).Where(index => jobs[index].Fault is null));
        foreach (var part in JobMessages.Parts(jobs.Where(job => job.Fault is null), Limits.MessageBytes))
        {
            var payload = new ReadOnlySequence<byte>(Encoding.UTF8.GetBytes(JobMessages.Payload(part)));
            var (message, places) = (reader.Read(topics.Jobs, payload, Delivery.Live)!, part.Select(_ => readable.Dequeue()).ToArray());
            parts.Add((message with { Topic = "web:jobs" }, places));
            foreach (var (index, outcome) in message.Events.Select(plant.Try).Index())
            {
                lots[places[index]] = (part[index], With(outcome, outcome.Receipt.Verdict, index));
            }
        }
    }

    private LotView ViewOf((JobMessage Job, TrialOutcome Outcome) lot)
    {
        var (job, (receipt, before, after)) = lot;
        IEnumerable<(string Name, string Text)> Cells(Job? spec) =>
            spec is null ? [] : JobCells.Of(spec, DurationFormatter.FromMs, at => Display.Local(at, zone));
        return new(
            job.Place,
            job.Id,
            receipt.Verdict.Result.Name(),
            receipt.Verdict.Reason,
            Cells(after).ToDictionary(),
            Cells(before).Where(cell => receipt.Changed.Contains(cell.Name)).ToDictionary(),
            receipt.Parts.Count);
    }
}
