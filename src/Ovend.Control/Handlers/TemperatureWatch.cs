using Ovend.Control.Records;
using Ovend.Control.State;
using Ovend.Model.Text;

namespace Ovend.Control.Handlers;

/// <summary>Judges the readings of the batches in the ovens: it warns of heat and of lost time, and moves a batch's end.</summary>
internal sealed class TemperatureWatch(PlantState state, BurnTime burnTime)
{
    /// <summary>A loss is noted with this share of it to spare, so that a long one sets off only a few plans.</summary>
    private const int SpareShare = 8;

    public static string OverTemperature(BatchRecord batch) =>
        $"{batch.Oven} was above the band of batch {batch.Id}, which is {batch.Band}. Its lots are held when it ends. "
        + "Stop it if it is still too hot. See each lot's certificate, then request complete, resume, requeue or cancel.";

    public void Review()
    {
        foreach (var oven in state.Ovens)
        {
            if (state.BatchInside(oven) is not { Band: not null, StartedAt: not null } batch)
            {
                continue;
            }

            var sensor = state.SensorOf(oven.Id);
            if (sensor.Judged is var (judged, until) && judged == batch && !(until is { } due && state.Clock.Reached(due)))
            {
                continue;
            }

            if (!batch.IsOverheated && burnTime.Measured(batch, state.Now).IsOverheated)
            {
                state.Put(batch = batch with { IsOverheated = true }, "over temperature");
                state.Alarms.Raise(AlarmCodes.OverTemperature, batch.Id, OverTemperature(batch));
            }

            // With no link, a gap says nothing yet: a backlog may fill it.
            if (state.IsOnline)
            {
                var isWatched = batch is { IsLive: true, IsMeasured: true, Burn.Phase: BurnPhase.Running };
                var next = isWatched ? WatchForLoss(batch, sensor) : null;
                sensor.Judged = (state.FindBatch(batch.Id)!, next);
                state.Clock.WakeAt(next ?? 0);
            }
        }
    }

    private static string Cause(BatchRecord batch, Sensor sensor, Region? region) => region switch
    {
        Region.Below => $"it is below the band of {batch.Band}",
        Region.Above => $"it is above the band of {batch.Band}",
        Region.NoValue => "its sensor gives no temperature",
        _ when sensor.IsBehind => "its readings are dated before the batch, so their clock is wrong",
        _ => $"no reading has come for {DurationFormatter.FromMs(batch.GapMs)}",
    };

    /// <returns>When to look again if no reading comes. Null if time alone will change nothing.</returns>
    private long? WatchForLoss(BatchRecord batch, Sensor sensor)
    {
        var found = burnTime.Measure(batch, state.Now);
        var last = state.LogOf(batch)?.Stretches.All is [.., var stretch] ? stretch : (Stretch?)null;
        var quietMs = Math.Min(state.Now - batch.Burn.Since, batch.SinceCommandMs(state.Now) - last?.To ?? long.MaxValue);
        var region = quietMs <= batch.GapMs ? last?.Region ?? Region.Inside : (Region?)null;

        // Many controllers say running while they heat up, and the oven's handling allows for that.
        var isRamp = found is { InsideMs: 0 } && found.LostMs == found.RampMs && region == Region.Below;
        var hasLost = found.LostMs > Math.Min(found.RampMs, batch.HandlingMs) || (region != Region.Inside && !isRamp);
        var leftMs = burnTime.NeededMs(batch) - (batch.Burn.Ms(state.Now) - found.LostMs);
        if (!hasLost || leftMs <= 0)
        {
            state.Alarms.Clear(AlarmCodes.LostTime, batch.Id);
            batch = leftMs > 0 ? Note(batch, 0) : batch;
        }
        else
        {
            var spareMs = Math.Max(burnTime.AllowanceMs(batch.BurnMs), found.LostMs / SpareShare);
            if (found.LostMs >= batch.LostMs || found.LostMs + (2 * spareMs) < batch.LostMs)
            {
                batch = Note(batch, ((found.LostMs + spareMs) / 1000 * 1000) + 1000);
            }

            Warn(batch, sensor, region);
        }

        return state.Now + 1 + (region is not null ? batch.GapMs - quietMs : leftMs > 0 ? batch.LostMs - found.LostMs : null);
    }

    private BatchRecord Note(BatchRecord batch, long lostMs)
    {
        if (lostMs != batch.LostMs)
        {
            var unmoved = lostMs > batch.LostMs ? batch.EndsAt : batch.EndsAt - (batch.LostMs - lostMs);
            batch = batch with { LostMs = lostMs };
            batch = batch with { EndsAt = Math.Max(state.Options.Staffed(unmoved), burnTime.SoonestEnd(batch, state.Now)) };
            state.Put(batch, lostMs > 0 ? "time lost" : "time made good");
        }

        return batch;
    }

    private void Warn(BatchRecord batch, Sensor sensor, Region? region)
    {
        const string Otherwise = "or its lots will be held for the rest of their time.";
        if (region == Region.Inside)
        {
            var message = $"Batch {batch.Id} in {batch.Oven} has lost up to {DurationFormatter.FromMs(batch.LostMs)} at temperature. "
                + $"Let it run that much longer, {Otherwise}";
            state.Alarms.Restate(AlarmCodes.LostTime, batch.Id, message);
        }
        else
        {
            var message = $"Batch {batch.Id} in {batch.Oven} is losing time: {Cause(batch, sensor, region)}. "
                + $"Mend that, and let it run until the end that ovend status gives, {Otherwise}";
            state.Alarms.Raise(AlarmCodes.LostTime, batch.Id, message);
        }
    }
}
