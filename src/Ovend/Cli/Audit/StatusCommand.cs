using System.CommandLine;
using Ovend.Audit.Queries;
using Ovend.Audit.Views;
using Ovend.Cli.Options;
using Ovend.Control.Records;
using Ovend.Formats.Writing;

namespace Ovend.Cli.Audit;

/// <summary><c>ovend status</c>: the plant at a glance.</summary>
internal static class StatusCommand
{
    private const int MostRows = 15;

    private static readonly Option<string> At = CommandLine.Option("--at", "TIME", "As it stood then. [default: now]");

    public static Command Create(TimeProvider clock) =>
        AuditInvocation.Define(
                new("status", "What is in each oven, what is next, held or late, the downtime, and the alarms.") { At }, clock, Run)
            .WithExamples("ovend status", "ovend status --at \"8h ago\" --format json");

    private static int Run(AuditInvocation invocation)
    {
        var at = invocation.Time(At);
        var status = invocation.Read(database =>
        {
            var projection = ProjectedSchedule.Read(database, at);
            var found = projection.Status().WithTemperatures(database, projection.Snapshot);
            return found with { Held = HeldJobs.Read(database, projection.Snapshot) };
        });
        return invocation.Print(
            status, ViewJson.Plain.StatusView, csv => WriteCsv(csv, status), renderer => Write(renderer, status, invocation.Formatter));
    }

    private static void Write(TextRenderer renderer, StatusView status, AuditFormatter formatter)
    {
        var jobs = status.Jobs;
        renderer.Line($"{formatter.Time(status.At)} ({formatter.Zone.Id}): "
            + $"{jobs.InOvens} in ovens, {jobs.Pending} pending, {jobs.Held} held, {jobs.Late} late (*)");
        renderer.Line(status.Plan is { } plan
            ? $"Plan {plan.PlanId} of {formatter.Time(plan.CreatedAt)}: {AuditFormatter.NamedValue(plan.Objective, plan.Value)}"
            : "No plan yet.");
        renderer.Line(status.Staffing is { Until: { } until } staffing
            ? $"{(staffing.IsStaffed ? "Someone" : "Nobody")} is there until {formatter.DayAndTime(until.ToEpochMs())}."
            : "");
        renderer.Table(
            null,
            ["Oven", "State", "Until", "Inside"],
            status.Ovens.Select(oven => new[] { oven.Id, StateOf(oven), formatter.Time(oven.Batch?.End ?? oven.Until), Inside(oven) }));
        renderer.Table(
            "Temperatures",
            ["Oven", "Counted", "Band", "Reading"],
            status.Ovens.Where(HasTemperature)
                .Select(oven => new[] { oven.Id, Counted(oven.Burn), BandOf(oven.Burn), Degrees(oven.Reading) }));
        renderer.Table(
            "Next to stage",
            ["Oven", "Start", "Length>", "Jobs"],
            status.Ovens.Where(oven => oven.Next is not null).Select(oven => new[]
            {
                oven.Id,
                formatter.Time(oven.Next!.Start),
                AuditFormatter.SpanMs(oven.Next.End.ToEpochMs() - oven.Next.Start.ToEpochMs()),
                (oven.Next.Pinned ? "pinned: " : "") + JobsOf(oven.Next)
                    + (oven.WaitingFor.Count > 0 ? $"; waiting for {AuditFormatter.List(oven.WaitingFor)}" : ""),
            }));
        renderer.Table(
            "Boards",
            ["Stock>", "In use>", "Next back", "Kind"],
            status.Boards.Select(kind => new[] { $"{kind.Count}", $"{kind.InUse}", formatter.Time(kind.NextReturn), kind.Id }));
        renderer.Table(
            "Split lots",
            ["Parts>", "Last ends", "State", "Lot"],
            status.SplitLots.Take(MostRows).Select(lot => new[]
            {
                $"{lot.Parts.Count}", lot.End is null ? "no plan" : formatter.Time(lot.End), lot.State,
                lot.LatenessSeconds > 0 ? $"{lot.Id}*" : lot.Id,
            }),
            status.SplitLots.Count);
        WriteDowntime(renderer, status, formatter);
        WriteHeld(renderer, status, formatter);
        renderer.Table(
            "Late",
            ["Due", "Late by>", "State", "Job"],
            status.Late.Take(MostRows).Select(job => new[]
            {
                formatter.Time(job.Due), job.LatenessSeconds is { } late ? AuditFormatter.Span(late) : "no plan", job.State, job.Id,
            }),
            status.Late.Count);
        renderer.Table(
            "Alarms",
            ["Since", "Code and subject, and message"],
            status.Alarms.OrderBy(alarm => alarm.Code == AlarmCodes.CannotBeOnTime).Take(MostRows)
                .SelectMany(alarm => TwoLines(formatter.Time(alarm.Since), $"{alarm.Code} {alarm.Subject}", alarm.Message)));
        if (status.Alarms.Count > MostRows)
        {
            renderer.More(status.Alarms.Count - MostRows);
        }
        else if (status.Alarms.Count == 0)
        {
            renderer.Paragraph("No alarms.");
        }
    }

    private static void WriteDowntime(TextRenderer renderer, StatusView status, AuditFormatter formatter)
    {
        var windows = status.Ovens.SelectMany(oven => oven.Downtime, (oven, window) => (oven.Id, Window: window))
            .OrderBy(down => down.Window.From).ToList();
        renderer.Table(
            "Downtime",
            ["Oven", "From", "To", "Set by"],
            windows.Take(MostRows).Select(down => new[]
            {
                down.Id,
                formatter.Time(down.Window.From),
                formatter.Time(down.Window.To),
                down.Window.Source + (down.Window.From <= status.At ? "; under way" : ""),
            }),
            windows.Count);
    }

    /// <summary>Each of them waits for a person, so none is left out. Those of one batch share their reason.</summary>
    private static void WriteHeld(TextRenderer renderer, StatusView status, AuditFormatter formatter) => renderer.Table(
        "Held",
        ["Since", "Jobs, and why"],
        status.Held.GroupBy(job => (Since: formatter.Time(job.Since), job.Why), job => job.Id)
            .SelectMany(jobs => TwoLines(jobs.Key.Since, string.Join(", ", jobs), jobs.Key.Why)));

    private static string[][] TwoLines(string since, string heading, string text) => [[since, heading], ["", text]];

    private static bool HasTemperature(OvenView oven) => oven.Reading is not null || oven.Burn is { IsMeasured: true };

    private static string Counted(BurnCount? burn) =>
        burn is null ? "" : $"{AuditFormatter.Span(burn.CountedSeconds)} of {AuditFormatter.Span(burn.RequiredSeconds)}";

    private static string BandOf(BurnCount? burn) => $"{Band.Of(burn?.MinTemperature, burn?.MaxTemperature)}";

    private static string Degrees(ReadingView? reading) => reading is null ? ""
        : (reading.Temperature is null ? "no value" : AuditFormatter.Degrees(reading.Temperature))
            + (reading.Region is "below" or "above" ? $", {reading.Region}" : "")
            + (reading.IsStale ? $", {AuditFormatter.Span(reading.AgeSeconds)} ago" : "");

    private static string StateOf(OvenView oven) => oven.Paused ? $"{oven.State}, paused" : oven.State;

    private static string Inside(OvenView oven) => oven switch
    {
        { Batch: { } batch } => $"{batch.Id}{(batch.State == "commanded" ? " (unconfirmed)" : "")}: {JobsOf(batch)}",
        { StrayBatchId: { } stray } => $"a withdrawn or unknown batch {stray}",
        { State: "unknown" } => "not heard yet; it gets no batch until it says idle",
        _ => "",
    };

    private static string JobsOf(BatchView batch) =>
        (batch.Family is { } family ? $"[{family}] " : "")
            + string.Join(", ", batch.Jobs.Select(id => batch.Late.Contains(id) ? $"{id}*" : id));

    private static void WriteCsv(CsvOutput csv, StatusView status)
    {
        csv.WriteRow("kind", "id", "state", "oven", "batch", "start", "end", "lateness_seconds", "message");
        foreach (var oven in status.Ovens)
        {
            csv.WriteRow("oven", oven.Id, StateOf(oven), oven.Id, oven.Batch?.Id, oven.Since, oven.Until, null, null);
            foreach (var (kind, batch) in new[] { ("inside", oven.Batch), ("next", oven.Next) })
            {
                foreach (var job in batch?.Jobs ?? [])
                {
                    csv.WriteRow(kind, job, batch!.State, oven.Id, batch.Id, batch.Start, batch.End, null, null);
                }
            }
        }

        foreach (var (oven, window) in status.Ovens.SelectMany(oven => oven.Downtime, (oven, window) => (oven.Id, window)))
        {
            csv.WriteRow("downtime", oven, window.Source, oven, null, window.From, window.To, null, null);
        }

        foreach (var (oven, job) in status.Ovens.SelectMany(oven => oven.Pinned, (oven, job) => (oven.Id, job)))
        {
            csv.WriteRow("pinned", job, null, oven, null, null, null, null, null);
        }

        foreach (var (oven, reading, burn) in status.Ovens.Where(HasTemperature).Select(oven => (oven.Id, oven.Reading, oven.Burn)))
        {
            var message = string.Join("; ", new[] { Degrees(reading), BandOf(burn), Counted(burn) }.Except([""]));
            csv.WriteRow("temperature", oven, reading?.Region, oven, burn?.BatchId, reading?.At, null, null, message);
        }

        foreach (var lot in status.SplitLots)
        {
            csv.WriteRow("split-lot", lot.Id, lot.State, null, null, null, lot.End, lot.LatenessSeconds, string.Join(", ", lot.Parts));
        }

        foreach (var kind in status.Boards)
        {
            csv.WriteRow("boards", kind.Id, null, null, null, null, kind.NextReturn, null, $"{kind.InUse} of {kind.Count} in use");
        }

        if (status.Staffing is { } staffing)
        {
            csv.WriteRow("staffing", null, staffing.IsStaffed ? "staffed" : "unstaffed", null, null, null, staffing.Until, null, null);
        }

        foreach (var job in status.Held)
        {
            csv.WriteRow("held", job.Id, job.Cause, null, job.BatchId, job.Since, null, null, job.Why);
        }

        foreach (var job in status.Late)
        {
            csv.WriteRow("late", job.Id, job.State, job.Oven, job.BatchId, job.Start, job.End, job.LatenessSeconds, null);
        }

        foreach (var alarm in status.Alarms)
        {
            csv.WriteRow("alarm", alarm.Subject, alarm.Code, null, null, alarm.Since, null, null, alarm.Message);
        }
    }
}
