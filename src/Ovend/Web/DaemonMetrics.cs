using Ovend.Audit.Queries;
using Ovend.Audit.Views;
using Ovend.Configuration;
using Ovend.Control.Messages;
using Ovend.Control.Records;
using Ovend.Daemon;
using Ovend.Formats.Errors;
using Ovend.Model.Text;
using Ovend.Mqtt.Messages;
using Prometheus;

namespace Ovend.Web;

/// <summary>The daemon's figures in Prometheus text. Counters follow the commits; gauges are read only when someone asks.</summary>
internal sealed class DaemonMetrics
{
    private readonly CollectorRegistry counted = Metrics.NewCustomRegistry();
    private readonly Counter inputs;
    private readonly Counter completedJobs;
    private readonly Counter endedBatches;
    private readonly Counter raisedAlarms;
    private readonly Counter plans;
    private readonly Histogram searchSeconds;
    private readonly EventLoop eventLoop;
    private readonly Outbox outbox;
    private readonly Refusals refusals;
    private readonly DaemonHealth health;
    private readonly AuditReader reader;

    public DaemonMetrics(EventLoop eventLoop, Outbox outbox, Refusals refusals, DaemonHealth health, AuditReader reader, Settings settings)
    {
        (this.eventLoop, this.outbox, this.refusals, this.health, this.reader) = (eventLoop, outbox, refusals, health, reader);
        var factory = Metrics.WithCustomRegistry(counted);
        inputs = factory.CreateCounter("ovend_inputs_total", "Jobs, statuses and requests that were heard.", "result");
        completedJobs = factory.CreateCounter("ovend_jobs_completed_total", "Jobs that were completed.", "late");
        endedBatches = factory.CreateCounter("ovend_batches_ended_total", "Batches that have ended.", "oven", "state");
        raisedAlarms = factory.CreateCounter("ovend_alarms_raised_total", "Alarms that were raised.", "code");
        plans = factory.CreateCounter("ovend_plans_total", "Plans that were adopted.", "method");
        searchSeconds = factory.CreateHistogram(
            "ovend_search_seconds", "How long the search for an adopted plan took.",
            new HistogramConfiguration { Buckets = [0.01, 0.1, 0.3, 1, 3, 10] });
        StartAtZero(settings);
        eventLoop.HasCommitted += Count;
    }

    public async Task WriteAsync(Stream output, CancellationToken stop)
    {
        var read = Metrics.NewCustomRegistry();
        var factory = Metrics.WithCustomRegistry(read);
        void Gauge(string name, string help, double value) => factory.CreateGauge($"ovend_{name}", help).Set(value);

        Gauge("broker_connected", "1 while the link to the broker is up.", health.IsOnline ? 1 : 0);
        Gauge("writer_silence_seconds", "Time since the writer's last round.", eventLoop.SinceLastIteration.TotalSeconds);
        Gauge("outbox_messages", "Messages that the broker has yet to take.", outbox.Count);
        Gauge("broker_refused_topics", "Topics whose messages the broker does not take at present.", refusals.Blocked().Count);
        factory.CreateCounter("ovend_broker_refusals_total", "Times that the broker did not take a message.").IncTo(refusals.RefusedCount);
        factory.CreateCounter("ovend_messages_shortened_total", "Messages that were cut to the broker's size limit.")
            .IncTo(refusals.ShortenedCount);
        Gauge("memory_bytes", "The process's working set.", Environment.WorkingSet);
        factory.CreateCounter("ovend_cpu_seconds_total", "The process's processor time.")
            .IncTo(Environment.CpuUsage.TotalTime.TotalSeconds);
        try
        {
            var status = await reader.QuickAsync(Status, stop);
            Gauge("database_bytes", "The size of the database's main file.", reader.DatabaseBytes);
            Gauge("jobs_late", "Unfinished jobs that are expected to end late.", status.Jobs.Late);
            Gauge("plan_value", "The plan's objective value.", (double)(status.Plan?.Value ?? 0));
            AddStatus(factory, status);
            AddTemperatures(factory, status);
            Gauge("database_readable", "1 if the database can be read.", 1);
        }
        catch (FailureException)
        {
            Gauge("database_readable", "1 if the database can be read.", 0);
        }

        await counted.CollectAndExportAsTextAsync(output, stop);
        await read.CollectAndExportAsTextAsync(output, stop);
    }

    private static void AddStatus(MetricFactory factory, StatusView status)
    {
        var jobs = factory.CreateGauge("ovend_jobs", "Unfinished jobs.", "state");
        jobs.WithLabels("pending").Set(status.Jobs.Pending);
        jobs.WithLabels("held").Set(status.Jobs.Held);
        jobs.WithLabels("in-oven").Set(status.Jobs.InOvens);
        var states = factory.CreateGauge("ovend_oven_state", "1 for what each oven last said.", "oven", "state");
        var slots = factory.CreateGauge("ovend_oven_fill_ratio", "The share of each oven's slots that is taken.", "oven");
        foreach (var oven in status.Ovens)
        {
            states.WithLabels(oven.Id, oven.State).Set(1);
            slots.WithLabels(oven.Id).Set((oven.Batch?.Slots ?? 0) / (double)oven.Capacity);
        }

        var alarms = factory.CreateGauge("ovend_alarms", "Alarms that stand.", "code");
        var standing = status.Alarms.CountBy(alarm => alarm.Code).ToDictionary();
        foreach (var code in AlarmCodes.All)
        {
            alarms.WithLabels(code).Set(standing.GetValueOrDefault(code));
        }
    }

    private static void AddTemperatures(MetricFactory factory, StatusView status)
    {
        void Gauge(string name, string help, Func<OvenView, decimal?> valueOf)
        {
            var gauge = factory.CreateGauge($"ovend_oven_{name}", help, "oven");
            foreach (var oven in status.Ovens)
            {
                if (valueOf(oven) is { } value)
                {
                    gauge.WithLabels(oven.Id).Set((double)value);
                }
            }
        }

        Gauge("temperature_celsius", "Each oven's latest reading.", oven => oven.Reading?.Temperature);
        Gauge("reading_age_seconds", "The age of that reading.", oven => oven.Reading?.AgeSeconds);
        Gauge("band_min_celsius", "The lower limit for the batch inside.", oven => oven.Burn?.MinTemperature);
        Gauge("band_max_celsius", "The upper limit for the batch inside.", oven => oven.Burn?.MaxTemperature);
        Gauge("counted_seconds", "The burn time that the batch inside has had.", oven => oven.Burn?.CountedSeconds);
        Gauge("required_seconds", "The burn time that it needs.", oven => oven.Burn?.RequiredSeconds);
    }

    private StatusView Status(AuditDatabase database)
    {
        var projection = reader.ScheduleAt(database, null);
        return projection.Status(mostListed: 0).WithTemperatures(database, projection.Snapshot);
    }

    /// <summary>Prometheus sees no increase in a series that first appears at 1, so a rule would miss the first alarm.</summary>
    private void StartAtZero(Settings settings)
    {
        var endings = Enum.GetValues<BatchStatus>().Except([BatchStatus.Commanded, BatchStatus.Running]).Select(state => state.Name());
        IEnumerable<Counter.Child> series =
        [
            .. AlarmCodes.All.Select(code => raisedAlarms.WithLabels(code)),
            .. Enum.GetValues<Result>().Select(result => inputs.WithLabels(result.Name())),
            .. settings.Plant.Ovens.SelectMany(oven => endings.Select(state => endedBatches.WithLabels(oven.Spec.Id, state))),
            completedJobs.WithLabels("true"),
            completedJobs.WithLabels("false"),
        ];
        foreach (var one in series)
        {
            one.Publish();
        }
    }

    private void Count(Committed committed)
    {
        foreach (var verdict in committed.Verdicts.SelectMany(verdicts => verdicts))
        {
            inputs.WithLabels(verdict.Result.Name()).Inc();
        }

        foreach (var change in committed.Changes)
        {
            switch (change)
            {
                case JobChange { Job: { State: JobState.Completed, Parts: 0 } job }:
                    completedJobs.WithLabels(job.CompletedAt > job.Spec.Due ? "true" : "false").Inc();
                    break;
                case BatchChange { Batch: { IsLive: false } batch } ended when ended.Cause == batch.State.Name():
                    endedBatches.WithLabels(batch.Oven, ended.Cause).Inc();
                    break;
                case AlarmChange { IsActive: true, Alarm: var alarm }:
                    raisedAlarms.WithLabels(alarm.Code).Inc();
                    break;
                case PlanChange { Plan.Found: var found }:
                    plans.WithLabels(found.Request.Method.Name()).Inc();
                    searchSeconds.Observe(found.Elapsed.TotalSeconds);
                    break;
            }
        }
    }
}
