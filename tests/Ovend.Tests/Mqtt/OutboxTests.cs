using Ovend.Mqtt;

namespace Ovend.Tests.Mqtt;

public sealed class OutboxTests
{
    private readonly Outbox outbox = new();

    [Fact]
    public async Task Commands_go_first_and_only_the_latest_of_a_retained_topic_goes_at_all()
    {
        outbox.Add([Message("receipt", Lane.Bulk, 1), Message("plan 1", Lane.Latest)]);
        outbox.Add([Message("plan 2", Lane.Latest), Message("load", Lane.Urgent)]);

        Assert.Equal(["load", "plan 2", "receipt"], await SendUntil("receipt"));
        Assert.Equal([1], outbox.TakeDelivered());
    }

    [Fact]
    public async Task After_a_broken_connection_what_is_stored_or_retained_goes_again_but_no_old_load()
    {
        outbox.Add([Message("load", Lane.Urgent), Message("cancel", Lane.Urgent, 1)]);
        outbox.Add([Message("plan", Lane.Latest), Message("event", Lane.Bulk, 2)]);
        await Assert.ThrowsAsync<IOException>(() => outbox.SendAsync(3, _ => Task.FromException<bool>(new IOException()), default));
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

        outbox.Add([Message("a", Lane.Bulk, 1)]);
        var sending = outbox.SendAsync(2, Publish, stop.Token);
        var first = await Next("a");
        outbox.Add([Message("plan 1", Lane.Latest)]);
        var plan = await Next("plan 1");
        outbox.Add([Message("plan 2", Lane.Latest), Message("b", Lane.Bulk, 2), Message("c", Lane.Bulk, 3)]);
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

    private static Publication Message(string payload, Lane lane, long? storedId = null) =>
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

        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => outbox.SendAsync(10, Publish, stop.Token));
        return sent;
    }
}
