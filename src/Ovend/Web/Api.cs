using System.ComponentModel;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
using Ovend.Audit.Explaining;
using Ovend.Audit.Queries;
using Ovend.Audit.Views;
using Ovend.Formats.Errors;
using Ovend.Formats.Values;

namespace Ovend.Web;

/// <summary>The audit commands' answers as JSON. An id goes in the query, as it may hold any character.</summary>
internal sealed class Api(AuditReader reader)
{
    private const int MostOnAPage = 1000;
    private const int MostListed = 200;
    private const long DayMs = 24 * Durations.HourMs;
    private const string AtHelp = "The moment to show, like 2027-03-01T08:00:00Z or '2h ago'. Without it, the present.";
    private const string LimitHelp = "From 1 to 1000.";

    public void Map(RouteGroupBuilder api)
    {
        api.MapGet("status", Status).WithSummary("The ovens, the boards, the staffing, 200 held and 200 late jobs, and the alarms.");
        api.MapGet("temperatures", Readings).WithSummary("Each oven's latest reading, and its batch's band and count.");
        api.MapGet("jobs", Jobs).WithSummary("The unfinished jobs: the held first, then in the order in which they go in.");
        api.MapGet("timeline", Timelines).WithSummary("Each oven's past, running and planned batches and its downtime.");
        api.MapGet("history", Entries).WithSummary("The latest entries of the journal, in order.");
        api.MapGet("plan", Plan).WithSummary("A plan as it was stored, paged by batch.");
        api.MapGet("explanation", Explanation).WithSummary("Why a job or a batch goes when it does.");
        api.MapGet("pin-cost", PinCost).WithSummary("What a pin would cost, or the rule that forbids it. Nothing is changed.");
        api.MapGet("report", Figures).WithSummary("On-time share, lateness, waiting time, and the use of each oven and kind of board.");
        new CertificateApi(reader).Map(api);
    }

    private static int Limit(int limit) =>
        limit is >= 1 and <= MostOnAPage ? limit : throw new InputException($"limit: {limit} is not from 1 to {MostOnAPage}");

    private static int Offset(int offset) => offset >= 0 ? offset : throw new InputException("offset: must not be negative");

    private Task<StatusView> Status([Description(AtHelp)] string? at, CancellationToken stop) => reader.QuickAsync(
        database =>
        {
            var projection = reader.ScheduleAt(database, at);
            var status = projection.Status(MostListed).WithTemperatures(database, projection.Snapshot);
            return status with { Held = HeldJobs.Read(database, projection.Snapshot, MostListed) };
        },
        stop);

    private Task<List<OvenTemperature>> Readings(CancellationToken stop) => reader.QuickAsync(OvenTemperatures.Read, stop);

    private Task<Paged<JobView>> Jobs(
        [Description(AtHelp)] string? at,
        [Description("Part of an id, a family, a board or an oven; or a state, 'late' or 'hot'.")] string? search,
        [Description("Only pending and held jobs.")] bool waiting = false,
        int offset = 0,
        [Description(LimitHelp)] int limit = 100,
        CancellationToken stop = default) =>
        reader.QuickAsync(database => reader.ScheduleAt(database, at).Jobs(search?.Trim(), waiting, Offset(offset), Limit(limit)), stop);

    private Task<TimelineView> Timelines(
        [Description(AtHelp)] string? at,
        [Description("By default a day before the moment.")] string? from,
        [Description("By default three days after it.")] string? to,
        CancellationToken stop) => reader.QuickAsync(
        database =>
        {
            var projection = reader.ScheduleAt(database, at);
            var start = reader.Time("from", from, isStart: true) ?? projection.Now - DayMs;
            return Timeline.Read(database, projection, start, reader.Time("to", to) ?? projection.Now + (3 * DayMs));
        },
        stop);

    private Task<HistoryPage> Entries(
        string? job,
        string? batch,
        string? oven,
        string? since,
        string? until,
        [Description("For the page ahead of one, that page's 'before'.")] long? before,
        [Description(LimitHelp)] int limit = 100,
        CancellationToken stop = default) => reader.SlowAsync(
        database =>
        {
            var history = new History
            {
                Job = job,
                Batch = batch,
                Oven = oven,
                Since = reader.Time("since", since, isStart: true),
                Until = reader.Time("until", until),
            };
            var entries = history.Read(database, 0, before ?? Journal.Latest, Limit(limit) + 1, fromEnd: true);
            return entries.Count > limit ? new HistoryPage(entries[1..], entries[1].Id) : new(entries, null);
        },
        stop);

    private Task<PlanView> Plan(
        [Description(AtHelp)] string? at,
        [Description("A plan's number, in place of a moment.")] long? id,
        int offset = 0,
        [Description(LimitHelp)] int limit = 100,
        CancellationToken stop = default) =>
        reader.SlowAsync(database => StoredPlan.Require(database, id, reader.Time("at", at)).ToView(Offset(offset), Limit(limit)), stop);

    private Task<Explanation> Explanation(
        [Description("A job or a batch.")] string id, [Description(AtHelp)] string? at, CancellationToken stop) =>
        reader.SlowAsync(database => Explainer.Explain(database, reader.ScheduleAt(database, at), id, stop), stop);

    private Task<CostOfPin> PinCost(string oven, [Description("Repeated for each job.")] string[] job, CancellationToken stop) =>
        reader.SlowAsync(database => Impact.OfPinning(database, oven, job, stop), stop);

    private Task<ReportView> Figures(string? since, string? until, CancellationToken stop) =>
        reader.SlowAsync(
            database => Report.Read(database, reader.Time("since", since, isStart: true), reader.Time("until", until)), stop);
}
