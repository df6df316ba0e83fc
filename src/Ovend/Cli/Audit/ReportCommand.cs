using System.CommandLine;
using Ovend.Audit.Queries;
using Ovend.Audit.Views;
using Ovend.Cli.Options;
using Ovend.Formats.Plans;
using Ovend.Formats.Writing;
using Ovend.Simulation;
using static Ovend.Audit.Queries.AuditFormatter;

namespace Ovend.Cli.Audit;

/// <summary><c>ovend report</c>: how the plant did.</summary>
internal static class ReportCommand
{
    /// <summary>Counted and not timed, so that the same span gives the same figures.</summary>
    private const int IterationsInATrial = 400;

    private static readonly Option<string> Since =
        CommandLine.Option("--since", "TIME", "Like 2027-03-01 or \"7d ago\". [default: the beginning]");
    private static readonly Option<string> Until =
        CommandLine.Option("--until", "TIME", "A date alone is the end of that day. [default: now]");

    public static Command Create(TimeProvider clock) =>
        AuditInvocation.Define(
            new("report", "On-time share, lateness, waiting time, and the use of ovens and boards.") { Since, Until }, clock, Run)
            .WithExamples("ovend report --since \"7d ago\"", "ovend report --since 2027-03-01 --until 2027-03-31 --format csv");

    private static int Run(AuditInvocation invocation)
    {
        var (since, until) = (invocation.Time(Since, isStart: true), invocation.Time(Until));
        var (report, trial) = invocation.Read(database =>
        {
            var read = Report.Read(database, since, until);
            return (read, Trial.Read(database, read.Since.ToEpochMs(), read.Until.ToEpochMs()));
        });
        report = trial is null ? report : report with { Trial = Play(trial, invocation.Settings.Plant.LookAhead) };
        return invocation.Print(
            report, ViewJson.Plain.ReportView, csv => WriteCsv(csv, report), renderer => Write(renderer, report, invocation.Formatter));
    }

    private static TrialView Play(Trial trial, bool looksAhead)
    {
        var (problem, loaded) = (trial.Problem, 0);
        using var progress =
            new ProgressLine(elapsed => $"{elapsed.TotalSeconds:0} s: ovend has loaded {loaded} of {problem.Jobs.Count} jobs");
        var policy = Policy.Ovend with { LookAhead = looksAhead };
        var played = Simulator.Run(problem, policy, new() { Iterations = IterationsInATrial }, count => loaded = count);
        var (plant, ovend) = (trial.FiguresOf(trial.Ran), trial.FiguresOf(played.Ran.Batches));
        return new(trial.Frame.Origin.ToInstant(), trial.Judged.Count, trial.LeftOut, problem.Objective.Name(), plant, ovend);
    }

    private static string Share(decimal? share) => share is null ? "-" : $"{share * 100:0.#}%";

    private static string Span(decimal? seconds) => seconds is { } length ? AuditFormatter.Span(length) : "-";

    private static void Write(TextRenderer renderer, TrialView trial, AuditFormatter formatter)
    {
        string[] Row(string name, Func<TrialFigures, string> figure) => [name, figure(trial.Plant), figure(trial.Ovend)];
        renderer.Paragraph($"The plant formed batches itself. Here are its {Display.Count(trial.Jobs, "job")} since "
            + $"{formatter.Time(trial.Since)}, beside a simulation in which ovend commands every oven, by {trial.Objective}."
            + (trial.LeftOutJobs > 0 ? $" It leaves out {trial.LeftOutJobs} that were held, cancelled or burnt again." : "")
            + " The simulation loads and unloads at once in staffed hours, and in the Handling time of the settings.");
        renderer.Table(
            null,
            ["So far", "The plant>", "ovend>"],
            [
                Row("Completed", side => $"{side.CompletedJobs}"),
                Row("Late or overdue", side => $"{side.LateJobs}"),
                Row("Total tardiness", side => Span(side.TotalTardinessSeconds)),
                Row("Worst tardiness", side => Span(side.MaxTardinessSeconds)),
                Row("Mean wait", side => Span(side.MeanWaitSeconds)),
                Row("Batches", side => $"{side.Batches}"),
                Row("Fill", side => Share(side.Fill)),
            ]);
    }

    private static void Write(TextRenderer renderer, ReportView report, AuditFormatter formatter)
    {
        var plant = report.Plant;
        renderer.Line($"{formatter.Time(report.Since)} to {formatter.Time(report.Until)} ({formatter.Zone.Id})");
        renderer.Paragraph($"{Display.Count(plant.CompletedJobs, "job")} completed"
            + (plant.CompletedJobs > 0 ? $", {plant.LateJobs} late: {Share(plant.OnTimeShare)} on time." : "."));
        renderer.Line(plant.MeanLatenessSeconds is null ? ""
            : $"Lateness: {Lateness(plant.MeanLatenessSeconds)} on average, {Lateness(plant.MaxLatenessSeconds)} at worst.");
        renderer.Line(plant.MeanWaitSeconds is null ? ""
            : $"Waiting: {Span(plant.MeanWaitSeconds)} on average, {Span(plant.MaxWaitSeconds)} at most.");
        List<Figures> lines = [.. report.Ovens, .. report.Ovens.Count > 1 ? [plant] : Array.Empty<Figures>()];
        renderer.Table(
            null,
            ["Oven", "Jobs>", "On time>", "Mean wait>", "Batches>", "Failed>", "Fill>", "Use>"],
            lines.Select(line => new[]
            {
                line.Oven ?? "All", $"{line.CompletedJobs}", Share(line.OnTimeShare), Span(line.MeanWaitSeconds), $"{line.Batches}",
                $"{line.FailedBatches}", Share(line.Fill), Share(line.Use),
            }));
        renderer.Table(
            null,
            ["Oven", "Burn time>", "Changeovers>", "Their time>", "Their cost>", "Wait to unload>"],
            lines.Select(line => new[]
            {
                line.Oven ?? "All", Span(line.BurnSeconds), $"{line.Changeovers}", Span(line.ChangeoverSeconds),
                $"{line.ChangeoverCost:0.######}", Span(line.UnloadWaitSeconds),
            }));
        renderer.Table(
            null,
            ["Board", "Stock>", "Most in use>", "Use>"],
            report.Boards.Select(kind => new[] { kind.Board, $"{kind.Count}", $"{kind.MostInUse}", Share(kind.Use) }));
        if (report.Trial is { } trial)
        {
            Write(renderer, trial, formatter);
        }
    }

    private static void WriteCsv(CsvOutput csv, ReportView report)
    {
        csv.WriteRow(
            "oven", "since", "until", "completed_jobs", "late_jobs", "on_time_share", "mean_lateness_seconds", "max_lateness_seconds",
            "mean_wait_seconds", "max_wait_seconds", "batches", "failed_batches", "fill", "use", "burn_seconds", "changeovers",
            "changeover_seconds", "changeover_cost", "unload_wait_seconds");
        foreach (var line in report.Ovens.Append(report.Plant))
        {
            csv.WriteRow(
                line.Oven, report.Since, report.Until, line.CompletedJobs, line.LateJobs, line.OnTimeShare,
                line.MeanLatenessSeconds, line.MaxLatenessSeconds, line.MeanWaitSeconds, line.MaxWaitSeconds, line.Batches,
                line.FailedBatches, line.Fill, line.Use, line.BurnSeconds, line.Changeovers, line.ChangeoverSeconds, line.ChangeoverCost,
                line.UnloadWaitSeconds);
        }
    }
}
