using Ovend.Audit.Queries;
using Ovend.Audit.Views;
using Ovend.Control.Records;
using Ovend.Model.Text;
using Ovend.Storage.Rows;
using static Ovend.Audit.Queries.AuditFormatter;

namespace Ovend.Audit.Explaining;

/// <summary>A split lot ends with its last part, so that part's explanation is the lot's.</summary>
internal static class SplitLotExplainer
{
    private const int MostListed = 20;

    public static Explanation Explain(AuditDatabase database, ProjectedSchedule projection, JobRecord lot, CancellationToken stop)
    {
        var parts = lot.PartIds.Select(id => database.Journal.About(JournalRow.Job, id, upTo: projection.Snapshot.Entry))
            .Where(entries => entries.Count > 0).Select(entries => new JobExplainer(database, projection, entries)).ToList();
        var view = projection.ViewOf(lot);
        var end = database.Formatter.Time(view.End) + (view.LatenessSeconds is null ? "" : $", {Lateness(view.LatenessSeconds)}");
        var summary = $"{lot.Id} is split into {lot.Parts} parts. " + lot.State switch
        {
            JobState.Cancelled => "Not all of them had their time, so it counts as cancelled.",
            JobState.Completed => $"It was completed at {end}.",
            _ => view.End is null ? "Some are in no plan, so its end is unknown." : $"It should end at {end}.",
        };
        var last = parts.Where(part => part.View.State != JobState.Cancelled.Name()).MaxBy(part => part.View.End ?? DateTime.MaxValue);
        var answer = last?.Explain(stop) ?? new(lot.Id, "job", summary, []);
        return answer with
        {
            Id = lot.Id,
            Summary = summary,
            Job = view,
            Reasons =
            [
                .. parts.Take(MostListed).Select(part => part.Summary()),
                .. last is null ? [] : answer.Reasons.Prepend($"The rest is about {answer.Id}, which decides when the lot ends."),
            ],
        };
    }
}
