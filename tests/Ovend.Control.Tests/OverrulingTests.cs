using Ovend.Control.Messages;
using Ovend.Control.Records;
using Ovend.Model.Text;
using static Ovend.Control.Tests.TestPlant;

namespace Ovend.Control.Tests;

public sealed class OverrulingTests
{
    private static readonly RequestAction[] Releases =
        [RequestAction.Resume, RequestAction.Requeue, RequestAction.Complete, RequestAction.Cancel];

    [Theory]
    [InlineData("held on request", "resume requeue cancel", "complete")]
    [InlineData("rejected", "resume requeue cancel", "complete")]
    [InlineData("left out", "resume requeue cancel", "complete")]
    [InlineData("partly burnt, then held on request", "resume cancel", "requeue complete")]
    [InlineData("short run", "", "resume requeue complete cancel")]
    [InlineData("short run, acknowledged and held on request", "", "resume requeue complete cancel")]
    [InlineData("withdrawn while running", "", "resume requeue complete cancel")]
    [InlineData("withdrawn unconfirmed", "", "resume requeue complete cancel")]
    [InlineData("completed", "", "requeue")]
    public void An_operator_releases_only_a_lot_whose_burn_is_in_no_doubt(string story, string operating, string overruling)
    {
        string Accepted(bool mayOverrule, string except = "") => string.Join(' ', Releases
            .Where(action => !except.Contains(action.Name(), StringComparison.Ordinal))
            .Where(action =>
            {
                var plant = After(story);
                var before = plant.Job("a");
                var isAccepted = plant.Apply(Request(action, "a", mayOverrule)).Result == Result.Accepted;
                Assert.Equal(isAccepted, plant.Job("a") != before);
                return isAccepted;
            })
            .Select(action => action.Name()));

        Assert.Equal((operating, overruling), (Accepted(mayOverrule: false), Accepted(mayOverrule: true, except: operating)));
    }

    [Fact]
    public void A_request_about_a_split_lot_acts_on_no_part_if_it_would_overrule_for_one()
    {
        var plant = new TestPlant();
        var batch = plant.Run(Lot("a") with { Size = 6, Split = true });
        plant.Play("1h done", batch);
        var before = plant.States;

        Assert.Contains("may overrule", plant.Apply(Request(RequestAction.Cancel, "a", mayOverrule: false)).Reason);
        Assert.Contains("may overrule", plant.Apply(Request(RequestAction.Resume, "a", mayOverrule: false)).Reason);
        Assert.Equal(before, plant.States);
        Assert.Equal(Result.Accepted, plant.Apply(Request(RequestAction.Resume, "a", mayOverrule: true)).Result);
    }

    private static RequestMade Request(RequestAction action, string id, bool mayOverrule) =>
        new(action, id) { RequestId = $"{action} {mayOverrule}", MayOverrule = mayOverrule };

    private static TestPlant After(string story)
    {
        var plant = new TestPlant();
        if (story == "held on request")
        {
            plant.Add(Lot("a"));
        }
        else
        {
            var batch = plant.Command(Lot("a"), Lot("b"));
            StatusHeard Status(ControllerState state) => new("A", state) { BatchId = batch.Id };
            switch (story.Split(',')[0])
            {
                case "rejected":
                    plant.Play("rejected", batch);
                    break;
                case "left out":
                    plant.Apply(Status(ControllerState.Running) with { Jobs = ["b"] });
                    break;
                case "partly burnt":
                    plant.Play("running 2h", batch);
                    plant.Apply(Status(ControllerState.Aborted) with { CreditMs = Hour });
                    break;
                case "short run":
                    plant.Play("running 2h done", batch);
                    break;
                case "completed":
                    plant.Play("running 24h done", batch);
                    break;
                default:
                    plant.Play(story == "withdrawn while running" ? "running" : "1s", batch);
                    plant.Ask(RequestAction.Withdraw, batch.Id);
                    break;
            }

            if (story.Contains("acknowledged", StringComparison.Ordinal))
            {
                plant.Apply(Request(RequestAction.Acknowledge, batch.Id, mayOverrule: false));
            }
        }

        if (story.EndsWith("held on request", StringComparison.Ordinal))
        {
            plant.Apply(Request(RequestAction.Hold, "a", mayOverrule: false));
        }

        return plant;
    }
}
