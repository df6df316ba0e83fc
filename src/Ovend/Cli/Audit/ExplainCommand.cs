using System.CommandLine;
using Ovend.Audit.Explaining;
using Ovend.Audit.Queries;
using Ovend.Audit.Views;
using Ovend.Cli.Options;
using Ovend.Formats.Writing;

namespace Ovend.Cli.Audit;

/// <summary><c>ovend explain</c>: why a job or a batch goes when it does.</summary>
internal static class ExplainCommand
{
    private const int MostRows = 10;

    private static readonly Argument<string> Id = new("ID") { Description = "A job or a batch." };
    private static readonly Option<string> At = CommandLine.Option("--at", "TIME", "As things stood then. [default: now]");

    public static Command Create(TimeProvider clock) =>
        AuditInvocation.Define(
                new("explain", "Why a job or a batch goes when it does, and what loading it now would cost.") { Id, At }, clock, Run)
            .WithExamples("ovend explain 4711", "ovend explain 4711 --at \"2027-03-02 14:00\" --format json");

    private static int Run(AuditInvocation invocation)
    {
        var (id, at) = (invocation.Parsed.GetRequiredValue(Id), invocation.Time(At));
        var answer =
            invocation.Read(database => Explainer.Explain(database, ProjectedSchedule.Read(database, at), id, CancellationToken.None));
        return invocation.Print(
            answer, ViewJson.Plain.Explanation, csv => WriteCsv(csv, answer), renderer => Write(renderer, answer, invocation.Formatter));
    }

    private static void Write(TextRenderer renderer, Explanation answer, AuditFormatter formatter)
    {
        renderer.Line(answer.Summary);
        if (answer.Reasons.Count > 0)
        {
            renderer.Gap();
        }

        foreach (var reason in answer.Reasons)
        {
            renderer.Item(reason);
        }

        renderer.Table(
            answer.AheadCount > MostRows ? $"The last {MostRows} of the {answer.AheadCount} batches ahead of it" : "Ahead of it",
            ["Start", "Oven", "Jobs, and why"],
            answer.Ahead.TakeLast(MostRows).Select(ahead => new[]
            {
                formatter.Time(ahead.Batch.Start), ahead.Batch.Oven, $"{AuditFormatter.List(ahead.Batch.Jobs)}. {ahead.Why}",
            }));
        renderer.Table("The most urgent jobs that it left waiting", ["Job", "Kept out because"],
            answer.LeftWaiting.Select(job => new[] { job.Job, job.Why }));
        if (answer.IfLoadedNow is { } cost)
        {
            renderer.Paragraph(cost.Summary);
            DiffPrinter.WriteJobs(renderer, formatter, "The jobs that would end later", cost.Later, MostRows, cost.LaterCount);
        }

        renderer.Paragraph($"Times in {formatter.Zone.Id}.");
    }

    private static void WriteCsv(CsvOutput csv, Explanation answer)
    {
        csv.WriteRow("kind", "job", "batch", "oven", "start", "constraint", "shift_seconds", "text");
        csv.WriteRow("summary", answer.Job?.Id, answer.Batch?.Id, answer.Batch?.Oven, answer.Batch?.Start, null, null, answer.Summary);
        foreach (var reason in answer.Reasons)
        {
            csv.WriteRow("reason", null, null, null, null, null, null, reason);
        }

        foreach (var ahead in answer.Ahead)
        {
            foreach (var job in ahead.Batch.Jobs)
            {
                csv.WriteRow("ahead", job, ahead.Batch.Id, ahead.Batch.Oven, ahead.Batch.Start, ahead.KeptOut.Constraint, null, ahead.Why);
            }
        }

        foreach (var job in answer.LeftWaiting)
        {
            csv.WriteRow("left-waiting", job.Job, null, null, null, job.Constraint, null, job.Why);
        }

        foreach (var job in answer.IfLoadedNow is { } cost ? cost.Later.Prepend(cost.Job) : [])
        {
            var text = job == answer.IfLoadedNow!.Job ? answer.IfLoadedNow.Summary : AuditFormatter.Lateness(job.After?.LatenessSeconds);
            csv.WriteRow("if-loaded-now", job.Id, null, job.After?.Oven, job.After?.Start, null, job.ShiftSeconds, text);
        }
    }
}
