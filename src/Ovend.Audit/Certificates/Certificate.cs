using Ovend.Audit.Queries;
using Ovend.Audit.Views;
using Ovend.Control.Records;
using Ovend.Formats.Writing;
using Ovend.Model.Text;
using Ovend.Storage.Rows;

namespace Ovend.Audit.Certificates;

/// <summary>Makes a lot's certificate from its journal entries and readings.</summary>
internal static class Certificate
{
    /// <exception cref="NotFoundException">The lot is unknown, or is in an archive that is not there.</exception>
    public static CertificateView Read(AuditDatabase database, string id, TimeProvider clock)
    {
        var records = LotRecords.Read(database, id, clock);
        return records.Checked(() => From(records, database, id, clock));
    }

    private static CertificateView From(LotRecords records, AuditDatabase database, string id, TimeProvider clock)
    {
        var (entries, stays) = (records.Entries.ToLookup(entry => (entry.Kind, entry.Subject)), records.Stays.ToLookup(stay => stay.JobId));
        var totals = entries.Where(own => own.Key.Kind == JournalRow.Job)
            .ToDictionary(own => own.Key.Subject, own => new JobTotal([.. own], stays[own.Key.Subject], BatchOf));
        BatchRecord BatchOf(string batch) => records.Batches[batch].Record;
        JobTotal TotalOf(string job) => totals.GetValueOrDefault(job) ?? throw database.Unknown("job", job);
        var lot = TotalOf(id).Job;
        List<JobTotal> parts = [.. lot.PartIds.Select(TotalOf)];
        var planned = parts is [] ? [totals[id]] : parts;
        var burns = records.Stays
            .Select(stay => BurnOf(stay, TotalOf(stay.JobId), records, entries[(JournalRow.Batch, stay.BatchId)], database.Now));
        var holds = LotEvents.Holds(records.Entries);
        return new(
            id, lot.State.Name(), lot.Spec.Duration.ToSeconds(), planned.Min(job => job.CountedMs).ToSeconds(),
            JobTotal.Weakest(planned.Select(job => job.Evidence)), [.. burns], records.Seal?.Seal)
        {
            SealedEntry = records.Seal?.Entry,
            SealedLaterAt = records.SealedLaterAt.ToInstant(),
            Altered = records.Altered,
            IssuedAt = clock.GetUtcNow().ToUnixTimeMilliseconds().ToInstant(),
            ReceivedAt = lot.ReceivedAt.ToInstant(),
            CompletedAt = lot.CompletedAt.ToInstant(),
            Family = lot.Spec.Family,
            Temperature = lot.Spec.Temperature,
            MaxDurationSeconds = lot.Spec.MaxDuration.ToSeconds(),
            Board = lot.Spec.Board,
            Quantity = lot.Spec.Quantity,
            Revision = lot.Revision,
            Lot = lot.Lot,
            Parts = parts.ConvertAll(part => new PartView(
                part.Job.Id, part.Job.State.Name(), part.Job.Spec.Quantity, part.Job.Spec.Duration.ToSeconds(), part.CountedMs.ToSeconds(),
                part.Evidence)),
            Holds = holds,
            Events = LotEvents.Others(records.Entries, holds),
            MissingArchives = records.MissingArchives,
        };
    }

    private static BurnView BurnOf(StayRow stay, JobTotal total, LotRecords records, IEnumerable<JournalRow> batchEntries, long now)
    {
        var (batch, spans) = records.Batches[stay.BatchId];
        var isTakenOut = batch.TakenOut.Contains(stay.JobId);
        var curve = Curves.Of(batch, spans, isTakenOut ? stay.EndedAt : null, now);

        // The batch's counts are not those of a lot that left it early.
        decimal? Count(long? ms) => isTakenOut ? null : ms.ToSeconds();
        return new(
            stay.JobId, stay.BatchId, batch.Oven, isTakenOut ? "taken-out" : batch.State.Name(), stay.StartedAt.ToInstant(),
            stay.EndedAt.ToInstant(), stay.RequiredMs.ToSeconds(), stay.CountedMs.ToSeconds(), stay.Evidence)
        {
            TimedSeconds = Count(stay.TimedMs),
            MeasuredSeconds = Count(batch.MeasuredMs),
            ReportedSeconds = Count(batch.ReportedMs),
            InTotalSeconds = total.InTotalMs(stay).ToSeconds(),
            NotInTotal = total.WhyNotInTotal(stay),
            Family = batch.Family,
            Temperature = batch.Temperature,
            Interruptions = [.. LotEvents.Interruptions(batchEntries).Where(stop => !isTakenOut || stop.From < curve.To)],
            Curve = curve,
        };
    }
}
