using Dapper;
using Ovend.Configuration;
using Ovend.Control.Records;
using Ovend.Formats.Writing;
using Ovend.Model;
using Ovend.Model.Text;
using Ovend.Scheduling.Dispatching;
using Ovend.Storage.Files;
using Ovend.Storage.Rows;
using Ovend.Storage.Tables;

namespace Ovend.Demo;

/// <summary>What the demo's database says was done, beside what first come, first served would have done with the same lots.</summary>
internal static class DemoSummary
{
    public static void Write(Settings settings, TextWriter output)
    {
        using var database = Database.OpenToRead(settings.DatabasePath);
        var state = new StateTables(database).Load();
        var all = database.Query<JobRow>("SELECT * FROM jobs WHERE parts = 0").Select(row => row.ToRecord()).ToList();
        var origin = database.ExecuteScalar<long>("SELECT origin FROM plans WHERE id = @LastPlanId", new { state.LastPlanId });
        var planned = Ends(new PlanTables(database).BatchesOf(state.LastPlanId), new(origin, 1000));
        long? EndOf(JobRecord job) => job.CompletedAt
            ?? state.Batches.FirstOrDefault(batch => batch.Id == job.BatchId)?.EndsAt
            ?? (job.State == JobState.Pending && planned.TryGetValue(job.Id, out var end) ? end : null);

        var jobs = all.FindAll(job => EndOf(job) is not null);
        var finished = jobs.Count(job => job.IsFinished);
        output.WriteLine();
        output.WriteLine($"Summary: {Display.Count(all.Count, "lot")} arrived, and {finished} finished.");
        if (jobs.Count > 0)
        {
            output.WriteLine(finished < jobs.Count ? "Those still under way count at their planned ends.\n" : "");
            var byArrival = FirstComeFirstServed(jobs, settings.Plant);
            var table = new TextTable("", "late lots>", "worst lateness>", "total tardiness>");
            AddRow(table, "ovend", jobs, job => EndOf(job)!.Value);
            AddRow(table, "first-come-first-served", jobs, job => byArrival[job.Id]);
            table.WriteTo(output);
        }

        var example = database.ExecuteScalar<string>(
            "SELECT job_id FROM audit_burns ORDER BY timed_seconds - measured_seconds DESC, job_id LIMIT 1") ?? "L001";
        output.WriteLine($"""

            The database is {settings.DatabasePath}. Open it in any SQLite tool, or try
              ovend report --config {settings.Source}
              ovend explain L001 --config {settings.Source}
              ovend certificate {example} --config {settings.Source}
            From a checkout, put 'dotnet run -c Release --project src/Ovend --' for 'ovend'.
            """);
    }

    private static Dictionary<string, long> FirstComeFirstServed(List<JobRecord> jobs, PlantOptions options)
    {
        var frame = TimeFrame.SecondsFrom(jobs.Min(job => job.ReceivedAt));
        var problem = options.ProblemOf(
            [.. jobs.Select(job => job.Spec with { Release = Math.Max(job.Spec.Release, job.ReceivedAt) })],
            [.. options.Ovens.Select(oven => oven.Spec)]);
        return Ends(Dispatcher.Plan(DispatchingRule.Fifo, frame.ToTicks(problem)).Batches, frame);
    }

    private static Dictionary<string, long> Ends(IEnumerable<Batch> batches, TimeFrame frame) =>
        batches.SelectMany(batch => batch.Jobs, (batch, job) => (job, frame.FromTicks(batch.End))).ToDictionary();

    private static void AddRow(TextTable table, string policy, List<JobRecord> jobs, Func<JobRecord, long> endOf)
    {
        var lateness = jobs.ConvertAll(job => endOf(job) - (job.Spec.Due ?? endOf(job)));
        var late = lateness.FindAll(ms => ms > 0);
        table.Add(policy, $"{late.Count} of {jobs.Count}", DurationFormatter.FromMs(lateness.Max()), DurationFormatter.FromMs(late.Sum()));
    }
}
