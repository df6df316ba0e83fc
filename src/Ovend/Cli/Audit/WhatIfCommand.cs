using System.CommandLine;
using Ovend.Audit.Queries;
using Ovend.Audit.Views;
using Ovend.Cli.Options;
using Ovend.Formats.Writing;

namespace Ovend.Cli.Audit;

/// <summary><c>ovend what-if</c>: plans the present queue with some changes, and tells no one.</summary>
internal static class WhatIfCommand
{
    private const int MostRows = 20;

    private static readonly Argument<string> File = new("FILE")
    {
        Description = "Jobs in JSON, CSV or XLSX; JSON may also change the ovens, the floor and the objective. - for standard input.",
    };

    public static Command Create(TimeProvider clock)
    {
        var command =
            new Command("what-if", "Plan the present queue with further jobs or other ovens, and compare.") { File, ChartOption.Option };
        SearchFlags.AddTo(command);
        InputOptions.AddTo(command);
        return AuditInvocation.Define(command, clock, Run)
            .WithExamples("ovend what-if rush-order.csv", "ovend what-if oven-2-down.json --gantt then.svg");
    }

    private static int Run(AuditInvocation invocation)
    {
        var (parsed, options) = (invocation.Parsed, SearchFlags.Read(invocation.Parsed));
        var file = InputOptions.File(parsed, parsed.GetRequiredValue(File), invocation.Settings);
        var changes = new WhatIfFile(file, InputOptions.Times(parsed, invocation.Settings, CommandLine.PrintError), CommandLine.PrintError);
        var (present, changed) = invocation.Read(database =>
        {
            var plant = new PresentPlant(database, invocation.Settings.Plant);
            return (plant.Under(plant.Options), changes.ApplyTo(plant));
        });
        var (answer, source, plan) = present.Against(changed, options, CancellationToken.None);
        ChartOption.Draw(invocation, source, plan);
        invocation.Print(
            answer,
            ViewJson.Plain.WhatIfView,
            csv => DiffPrinter.WriteCsv(csv, answer.Jobs.Concat(answer.Changes)),
            renderer => Write(renderer, answer, invocation.Formatter));
        var isNewlyUnplanned = answer.Jobs.Concat(answer.Changes).Any(job => job.After is null);
        return isNewlyUnplanned ? ExitStatus.Unschedulable : ExitStatus.Done;
    }

    private static void Write(TextRenderer renderer, WhatIfView answer, AuditFormatter formatter)
    {
        renderer.Line(Verdict(answer));
        DiffPrinter.WriteTotals(renderer, formatter, ("Present", answer.Present), ("What if", answer.WhatIf));
        DiffPrinter.WriteJobs(renderer, formatter, "The file's jobs", answer.Jobs, MostRows);
        DiffPrinter.WriteJobs(renderer, formatter, "Other jobs that change", answer.Changes, MostRows);
        var unplanned = answer.Unschedulable.Take(MostRows).Select(job => new[] { job.Id, job.Reason });
        renderer.Table("Not planned", ["Job", "Why"], unplanned, answer.Unschedulable.Count);
        renderer.Paragraph($"Times in {formatter.Zone.Id}. Nothing was sent to the daemon.");
    }

    private static string Verdict(WhatIfView answer)
    {
        (int Count, string Noun, string Outcome)[] harms =
        [
            (answer.Jobs.Count(job => job.After?.LatenessSeconds > 0), "job", "of the file would be late"),
            (answer.Changes.Count(job => job.BecomesLate), "other job", "would become late"),
            (answer.Jobs.Concat(answer.Changes).Count(job => job.After is null), "job", "could not be planned"),
        ];
        var told = harms.Where(harm => harm.Count > 0).Select(harm => $"{Display.Count(harm.Count, harm.Noun)} {harm.Outcome}");
        var stillLater = answer.Changes.Count(job => job is { ShiftSeconds: > 0, Before.LatenessSeconds: > 0 });
        return (answer.Fits
                ? $"It fits: {(answer.Jobs.Count > 0 ? "the file's jobs are on time, and no other" : "no")} job becomes late."
                : $"It does not fit: {string.Join(", and ", told)}.")
            + (stillLater > 0 ? $" Of the jobs that are late already, {stillLater} would end later still." : "");
    }
}
