using Ovend.Control.Messages;
using Ovend.Sparkplug;
using static Ovend.Tests.Sparkplug.EdgeNode;

namespace Ovend.Tests.Sparkplug;

public sealed class NodeSessionTests
{
    [Fact]
    public void Before_a_birth_nothing_counts_and_rebirths_are_asked_for_ever_less_often()
    {
        var node = new EdgeNode();
        node.Send("DBIRTH", Declared());
        node.Host.Poll("oven-1");
        node.Pass(1);
        Assert.Equal(1, node.Rebirths);

        // At 5, 15, 35 and 75 s, and then once a minute.
        node.Pass(195);
        Assert.Equal(7, node.Rebirths);
        Assert.Empty(node.Take());
    }

    [Fact]
    public void Messages_that_cross_at_the_end_of_the_sequence_are_put_in_order()
    {
        var node = new EdgeNode().Born();
        while (node.Seq != 255)
        {
            node.Send("NDATA");
        }

        node.Seq = 0;
        node.Send("DDATA", Set(State, 3));
        node.Pass(1);
        node.Host.Poll("oven-1");
        Assert.Empty(node.Take());

        node.Seq = 255;
        node.Send("DDATA", Set(State, 2));
        node.Pass(10);
        Assert.Equal(("running done", 0), (node.TakeStates(), node.Rebirths));
    }

    [Theory]
    [InlineData(1)]
    [InlineData(200)]
    [InlineData(255)]
    public void After_a_lost_or_repeated_message_the_oven_is_offline_until_it_is_born_again(byte skipped)
    {
        var node = new EdgeNode().Born(state: 2);
        node.Seq += skipped;
        node.Send("DDATA", Set(State, 3));
        node.Pass(2);
        node.Send("DDATA", Set(State, 0));
        Assert.Equal(("offline", 1), (node.TakeStates(), node.Rebirths));

        node.NodeBirth();
        node.Send("DBIRTH", Declared(state: 3));
        Assert.Equal("done", node.TakeStates());
    }

    [Fact]
    public void Only_the_death_that_matches_the_birth_counts()
    {
        var node = new EdgeNode().Born();
        node.Send("NDEATH", BdSeq(6));
        Assert.Empty(node.Take());

        node.Send("NDEATH", BdSeq(7));
        node.Host.Poll("oven-1");
        Assert.Equal("offline", node.TakeStates());
    }

    [Theory]
    [InlineData(7, "running")]
    [InlineData(8, "offline running")]
    public void A_rebirth_is_an_outage_only_on_a_new_connection(ulong bdSeq, string states)
    {
        var node = new EdgeNode().Born(state: 2);
        node.NodeBirth(bdSeq);
        node.Pass(1);
        node.Send("DBIRTH", Declared(state: 2));
        Assert.Equal(states, node.TakeStates());
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void A_device_that_dies_or_is_left_out_of_a_rebirth_is_offline_and_its_node_is_left_in_peace(bool dies)
    {
        var node = new EdgeNode().Born();
        if (dies)
        {
            node.Send("DDEATH");
        }
        else
        {
            node.NodeBirth();
        }

        node.Pass(30);
        node.Host.Poll("oven-1");
        Assert.Equal(("offline", 0), (node.TakeStates(), node.Rebirths));
    }

    [Fact]
    public void A_quiet_node_answers_polls_until_it_fails_to_be_born_again()
    {
        var node = new EdgeNode().Born();
        node.Pass(299);
        node.Host.Poll("oven-1");
        Assert.Equal(("idle", 0), (node.TakeStates(), node.Rebirths));

        node.Pass(1);
        Assert.Equal(1, node.Rebirths);
        node.Pass(60);
        node.Host.Poll("oven-1");
        Assert.Equal("offline", node.TakeStates());
    }

    [Fact]
    public void A_lost_link_ends_the_session_and_the_next_asks_at_once()
    {
        var node = new EdgeNode();
        node.Pass(100);
        var before = node.Born().Rebirths;
        node.Host.Disconnected();
        node.Host.Review();
        Assert.Equal(("offline", before + 1), (node.TakeStates(), node.Rebirths));
    }

    [Fact]
    public void An_unknown_alias_asks_for_one_rebirth()
    {
        var node = new EdgeNode().Born();
        node.Send("DDATA", Set(99, 1), Set(State, 2));
        node.Send("DDATA", Set(99, 2));
        Assert.Equal(("running", 1), (node.TakeStates(), node.Rebirths));
    }

    [Fact]
    public void A_compressed_payload_is_refused_once_with_the_cure()
    {
        var node = new EdgeNode().Born();
        var bytes = new Payload { Uuid = "SPBV1.0_COMPRESSED" }.Encode();
        node.Host.Receive("spBv1.0/G/NDATA/N", new(bytes));
        node.Host.Receive("spBv1.0/G/NDATA/N", new(bytes));
        Assert.Contains("turn that off", Assert.Single(node.Take().OfType<Unreadable>()).Reason);
    }

    [Theory]
    [InlineData("7B", 500_000)]
    [InlineData("12078201FFFFFFFF07", 1)]
    [InlineData("12FFFFFFFF0F", 1)]
    public void Endless_nesting_and_false_lengths_are_refused(string hex, int times)
    {
        var node = new EdgeNode().Born();
        node.Host.Receive("spBv1.0/G/NDATA/N", new(Convert.FromHexString(string.Concat(Enumerable.Repeat(hex, times)))));
        Assert.Contains("no Sparkplug B payload", Assert.Single(node.Take().OfType<Unreadable>()).Reason);
    }

    [Fact]
    public void No_damaged_payload_throws()
    {
        var (node, random) = (new EdgeNode(), new Random(1));
        var refused = 0;
        for (var round = 0; round < 600; round++)
        {
            var bytes = new Payload { Timestamp = node.Now, Seq = 1, Metrics = [.. Declared()] }.Encode();
            bytes[random.Next(bytes.Length)] = (byte)random.Next(256);
            node.NodeBirth();
            node.Host.Receive("spBv1.0/G/DBIRTH/N/D", new(bytes.AsMemory(0, round % 4 == 0 ? random.Next(bytes.Length) : bytes.Length)));
            refused += node.TakeStates() == "offline" ? 1 : 0;
        }

        Assert.InRange(refused, 30, 570);
    }
}
