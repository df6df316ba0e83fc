using Microsoft.Extensions.Time.Testing;
using Ovend.Control.Messages;
using Ovend.Mqtt.Messages;

namespace Ovend.Tests.Mqtt;

public sealed class OutboxTests
{
    private readonly FakeTimeProvider clock = new();
    private readonly Outbox outbox;

    public OutboxTests() => outbox = new(clock);

    [Fact]
    public async Task Commands_go_first_and_only_the_latest_of_a_retained_topic_goes_at_all()
    {
        outbox.Add([Message("receipt", Priority.Bulk, 1), Message("plan 1", Priority.Latest)]);
        outbox.Add([Message("plan 2", Priority.Latest), Message("load", Priority.Urgent)]);

        Assert.Equal(["load", "plan 2", "receipt"], await SendUntil("receipt"));
        Assert.Equal([1], outbox.TakeDelivered());
    }

    [Fact]
    public async Task After_a_broken_connection_what_is_stored_or_retained_goes_again_but_no_old_load()
    {
        outbox.Add([Message("load", Priority.Urgent), Message("cancel", Priority.Urgent, 1)]);
        outbox.Add([Message("plan", Priority.Latest), Message("event", Priority.Bulk, 2)]);
        await Assert.ThrowsAsync<IOException>(() => outbox.SendAsync(() => 3, _ => Task.FromException<bool>(new IOException()), default));
        Assert.Empty(outbox.TakeDelivered());

        outbox.Rewind();

        Assert.Equal(["cancel", "plan", "event"], await SendUntil("event"));
    }

    [Fact]
    public async Task Each_answer_makes_room_for_one_more_and_a_plan_waits_for_the_one_before_it()
    {
        using var stop = new CancellationTokenSource(TimeSpan.FromMinutes(1));
        var sent = System.Threading.Channels.Channel.CreateUnbounded<(string Payload, TaskCompletionSource<bool> Answer)>();
        Task<bool> Publish(Publication publication)
        {
            var answer = new TaskCompletionSource<bool>();
            sent.Writer.TryWrite((publication.Payload(), answer));
            return answer.Task;
        }

        async Task<TaskCompletionSource<bool>> Next(string expected)
        {
            var (payload, answer) = await sent.Reader.ReadAsync(stop.Token);
            Assert.Equal(expected, payload);
            return answer;
        }

        outbox.Add([Message("a", Priority.Bulk, 1)]);
        var sending = outbox.SendAsync(() => 2, Publish, stop.Token);
        var first = await Next("a");
        outbox.Add([Message("plan 1", Priority.Latest)]);
        var plan = await Next("plan 1");
        outbox.Add([Message("plan 2", Priority.Latest), Message("b", Priority.Bulk, 2), Message("c", Priority.Bulk, 3)]);
        first.SetResult(true);
        var refused = await Next("b");
        plan.SetResult(true);
        await Next("plan 2");
        refused.SetResult(false);
        await Next("c");

        Assert.Equal([1], outbox.TakeDelivered());
        await stop.CancelAsync();
        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => sending);
    }

    [Fact]
    public async Task A_refused_topic_waits_in_order_without_holding_up_others_and_no_refused_load_comes_late()
    {
        using var stop = new CancellationTokenSource(TimeSpan.FromMinutes(1));
        var taken = System.Threading.Channels.Channel.CreateUnbounded<string>();
        var isMended = false;
        Task<bool> Publish(Publication publication) => Task.FromResult(
            (Volatile.Read(ref isMended) || publication.Topic == "receipt") && taken.Writer.TryWrite(publication.Payload()));

        // More than would stop the intake, if they were waiting in the usual way.
        var events = Enumerable.Range(1, 21_000).Select(id => Message($"event {id}", Priority.Bulk, id)).ToList();
        outbox.Add([Message("load", Priority.Urgent) with { IsPerishable = true }, Message("online", Priority.Urgent)]);
        outbox.Add([Message("plan", Priority.Latest), .. events[..^1], Message("receipt", Priority.Bulk, 0)]);
        var sending = outbox.SendAsync(() => 5, Publish, stop.Token);
        Assert.Equal("receipt", await taken.Reader.ReadAsync(stop.Token));
        await outbox.HasRoomAsync(new([]), stop.Token);
        Assert.Equal([0], outbox.TakeDelivered());

        Volatile.Write(ref isMended, true);
        outbox.Add([events[^1]]);
        Assert.Equal(events.Count + 1, outbox.Count);
        clock.Advance(TimeSpan.FromSeconds(2));
        var later = await taken.Reader.ReadAllAsync(stop.Token).Take(events.Count + 2).ToListAsync(stop.Token);
        Assert.Equal(events.Select(change => change.Payload()), later.Except(["online", "plan"]));
        await stop.CancelAsync();
        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => sending);
    }

    [Fact]
    public async Task What_was_taken_behind_a_refused_event_goes_again_behind_it_on_the_next_connection_too()
    {
        outbox.Add([Message("event 1", Priority.Bulk, 1), Message("event 2", Priority.Bulk, 2), Message("receipt", Priority.Bulk, 3)]);
        await Assert.ThrowsAsync<IOException>(() => outbox.SendAsync(
            () => 3,
            sent => sent.Topic == "event" ? Task.FromResult(sent.StoredId == 2) : Task.FromException<bool>(new IOException()),
            default));
        Assert.Empty(outbox.TakeDelivered());

        outbox.Rewind();

        Assert.Equal(["event 1", "receipt", "event 2"], await SendUntil("event 2"));
    }

    [Fact]
    public void A_status_passes_a_congestion_that_jobs_wait_for()
    {
        outbox.Add([.. Enumerable.Repeat(Message("receipt", Priority.Bulk, 1), 20_000)]);
        var reader = new MessageReader(new("ovend"), Ovend.Configuration.SettingsFile.Parse("{}", "settings", Path.GetTempPath()));
        bool Passes(string topic, byte[] payload) =>
            outbox.HasRoomAsync(reader.Read(topic, new(payload), Delivery.Live)!, default).IsCompleted;

        Assert.True(Passes("ovend/ovens/oven-1/status", [.. "idle"u8]));
        Assert.False(Passes("ovend/jobs", [.. "{}"u8]));
    }

    private static Publication Message(string payload, Priority lane, long? storedId = null) =>
        new(payload.Split(' ')[0], () => payload, lane) { StoredId = storedId };

    private async Task<List<string>> SendUntil(string last)
    {
        using var stop = new CancellationTokenSource(TimeSpan.FromMinutes(1));
        var sent = new List<string>();
        async Task<bool> Publish(Publication publication)
        {
            sent.Add(publication.Payload());
            await (sent[^1] == last ? stop.CancelAsync() : Task.CompletedTask);
            return true;
        }

        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => outbox.SendAsync(() => 10, Publish, stop.Token));
        return sent;
    }
}
