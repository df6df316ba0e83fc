using Ovend.Audit.Views;
using Ovend.Control.Records;
using Ovend.Formats.Errors;
using Ovend.Formats.Writing;
using Ovend.Model.Text;

namespace Ovend.Audit.Queries;

/// <summary>The answers for the people who load and unload one oven.</summary>
internal static class OvenWork
{
    public static OvenWorkView Read(AuditDatabase database, ProjectedSchedule schedule, string id)
    {
        var snapshot = schedule.Snapshot;
        var oven = snapshot.Ovens.FirstOrDefault(oven => oven.Id == id)
            ?? throw new NotFoundException($"There is no oven {InputException.Quote(id)}. Give an id from the settings.");
        var (view, batch, last) = (schedule.ViewOf(oven), snapshot.LiveBatch(id), Last(database, schedule, id));
        var lots = view.Batch?.Jobs.Select(job => snapshot.Jobs[job]).ToList()
            ?? [.. snapshot.Jobs.Values.Where(job => job.InOven == id).OrderBy(job => job.Id, StringComparer.Ordinal)];
        var temperature = OvenTemperatures.Read(database).Find(known => known.Id == id);
        HashSet<string?> subjects = [id, batch?.Id, last?.Id, .. lots.Select(job => job.Id), .. last?.Lots.Select(job => job.Id) ?? []];
        return new(
            schedule.Now.ToInstant(),
            view with { Reading = temperature?.Reading, Burn = temperature?.Burn },
            [.. lots.Select(schedule.ViewOf)],
            [.. view.Next?.Jobs.Select(job => schedule.ViewOf(snapshot.Jobs[job])) ?? []],
            [.. snapshot.Plant.Alarms.Where(alarm => subjects.Contains(alarm.Subject)).Select(AlarmView.Of)])
        {
            IsManual = oven.IsManual,
            IsAdvised = oven.IsAdvised,
            HasUnseenRamp = oven.Spec.Handling > 0 && batch?.IsMeasured != true,
            MostSeconds = lots.Min(job => job.Spec.MaxDuration - job.ExposedMs).ToSeconds(),
            Last = last,
        };
    }

    /// <summary>Judges lots that people have chosen by the rules for a batch that a planner chooses.</summary>
    public static ChoiceView Choose(PresentPlant plant, string oven, IReadOnlyList<string> ids)
    {
        var chosen = new List<JobRecord>();
        ChoiceView With(string? fault) => new(chosen.ConvertAll(job => JobView.Of(job, null)), fault);
        foreach (var id in ids)
        {
            if (plant.FindJob(id) is not { } lot)
            {
                return With($"There is no lot {InputException.Quote(id)}. Check its label, or add it.");
            }

            var parts = lot.PartIds.Select(part => plant.FindJob(part)!).DefaultIfEmpty(lot);
            if (parts.FirstOrDefault(part => part.IsQueued && !chosen.Exists(other => other.Id == part.Id)) is not { } job)
            {
                return With(lot.InOven is { } other ? $"{id} is in {other}."
                    : lot.State is JobState.Split or JobState.Pending ? $"No more of {id} waits for an oven."
                    : $"{id} is {lot.State.Name()}.");
            }

            chosen.Add(job);
        }

        return With(plant.WhyNotPin(oven, chosen.ConvertAll(job => job.Id)));
    }

    private static EndedBatch? Last(AuditDatabase database, ProjectedSchedule schedule, string oven)
    {
        var (journal, entry) = (database.Journal, schedule.Snapshot.Entry);
        return journal.Batches(Timeline.BatchIds(database, oven, 0, schedule.Now, 2), entry)
            .Where(batch => !batch.IsLive).MaxBy(batch => batch.Number) is { } last
            ? new(last.Id, last.State.Name(), [.. journal.Jobs(last.JobsInside, entry).Select(job => JobView.Of(job, null))])
            : null;
    }
}
