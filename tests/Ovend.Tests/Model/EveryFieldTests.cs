using System.Reflection;
using System.Text;
using System.Text.Json;
using Ovend.Audit.Queries;
using Ovend.Control;
using Ovend.Control.Messages;
using Ovend.Control.Plans;
using Ovend.Control.Records;
using Ovend.Control.State;
using Ovend.Model;
using Ovend.Simulation;
using Ovend.Storage.Rows;
using Ovend.Tests.Audit;
using Ovend.Tests.Formats;
using static Ovend.Tests.Audit.RecordedPlant;

namespace Ovend.Tests.Model;

/// <summary>
/// No copy of a job, an oven or a problem loses a field. A new field fails the first test until the samples have it, and then fails the
/// test of each copy that does not carry it.
/// </summary>
public sealed class EveryFieldTests
{
    private const string JobJson = """
        {"id": "lot", "duration": "5h", "due": "2027-03-03T00:00:00Z", "release": "2027-03-01T01:00:00Z", "size": 2, "weight": 2.5,
         "family": "hot", "maxDuration": "7h", "hot": true}
        """;

    private const string PlantJson = """
        "ovens": [{"id": "oven", "capacity": 3, "families": ["hot", "cold"], "handling": "1h", "availableFrom": "2027-03-01T02:00:00Z",
                   "family": "cold", "downtime": [{"from": "2027-03-05T00:00:00Z", "to": "2027-03-06T00:00:00Z"}]}],
        "families": [{"id": "hot", "setup": "2h"}]
        """;

    private static readonly Job FullJob = new("lot", 5 * Hour)
    {
        Due = Start + (48 * Hour),
        Release = Start + Hour,
        Size = 2,
        Weight = 2.5m,
        Family = "hot",
        MaxDuration = 7 * Hour,
        Hot = true,
    };

    private static readonly Oven FullOven = new("oven", 3)
    {
        Families = ["hot", "cold"],
        Handling = Hour,
        AvailableFrom = Start + (2 * Hour),
        Family = "cold",
        Downtime = [new(Start + (96 * Hour), Start + (120 * Hour))],
    };

    private static readonly Problem Full = new([FullJob], [FullOven])
    {
        Objective = Objective.LateJobs,
        Floor = new() { Setups = new Dictionary<string, long> { ["hot"] = 2 * Hour } },
    };

    private static readonly Job BareJob = new("bare", Hour);
    private static readonly Oven BareOven = new("bare", 2);
    private static readonly Problem Bare = new([], []);

    private static Problem InSeconds => TimeFrame.SecondsFrom(Start).ToTicks(Full);

    [Fact]
    public void The_samples_set_every_field()
    {
        static void AllDiffer<T>(T full, T bare) =>
            Assert.All(FieldsOf<T>(), field => Assert.True(Text(field.GetValue(full)) != Text(field.GetValue(bare)), field.Name));

        AllDiffer(FullJob, BareJob);
        AllDiffer(FullOven, BareOven);
        AllDiffer(Full, Bare);
    }

    [Fact]
    public void Each_field_beyond_the_plainest_problem_is_a_feature()
    {
        string[] plain = ["Id", "Duration", "Due", "Capacity", "Jobs", "Ovens", "Objective"];
        var job = BareJob with { Family = "hot" };
        var problem = new Problem([job, job], [BareOven]);
        void AllShow<T>(Func<PropertyInfo, Problem> changed) => Assert.All(
            FieldsOf<T>().ExceptBy(plain, field => field.Name), field => Assert.True(changed(field).Features != Features.None, field.Name));

        Assert.Equal(Features.None, problem.Features);
        AllShow<Job>(field => problem with { Jobs = [job, Set(job with { }, field, FullJob with { Family = "cold" })] });
        AllShow<Oven>(field => problem with { Ovens = [Set(BareOven with { }, field, FullOven)] });
        AllShow<Problem>(field => Set(problem with { }, field, Full));
    }

    [Fact]
    public void A_time_frame_keeps_them() => AssertSame(Full, new TimeFrame(0, 1).ToTicks(Full));

    [Fact]
    public void The_simulator_and_a_plan_request_keep_them()
    {
        var played = SimulatedTimes.InMilliseconds(Full);
        var options = PlantOptions.For(played);

        var request = new PlanRequest(options, 0, [new(played.Jobs[0], 0)], [.. options.Ovens.Select(oven => oven.Spec)]);

        AssertSame(Full, request.Problem);
    }

    [Fact]
    public void Stored_rows_keep_them()
    {
        AssertSame(FullJob, JobRow.From(new(FullJob, 0)).ToRecord().Spec);
        AssertSame(FullOven, OvenSpec.From(FullOven).ToOven());
    }

    [Fact]
    public void A_problem_file_gives_them()
    {
        using var rig = new InputFixture();
        rig.Overrides = rig.Overrides with { Capacity = null };

        AssertSame(InSeconds, rig.Read("full.json", $$"""{"objective": "late-jobs", "jobs": [{{JobJson}}], {{PlantJson}} }""").Problem);
    }

    [Fact]
    public void They_pass_from_the_settings_and_a_submitted_job_to_the_plan_in_the_database()
    {
        using var rig = new InputFixture();
        using var plant = new RecordedPlant($$"""{{PlantJson}}, "Planning": {"Objective": "late-jobs"}""");
        var message = Assert.Single(rig.Messages("jobs.json", $"[{JobJson}]")).Json();

        plant.Send("jobs", JsonSerializer.Deserialize<JsonElement>(message));

        AssertSame(InSeconds, plant.LatestPlan!.Request.Problem);
        AssertSame(InSeconds, AuditDatabase.Read(
            plant.Settings.DatabasePath, plant, TimeZoneInfo.Utc, database => StoredPlan.At(database, null)!.Request.Problem));
    }

    [Fact]
    public void A_what_if_keeps_those_of_an_oven_that_it_leaves_out()
    {
        using var rig = new InputFixture();
        var file = rig.Save("what-if.json", Encoding.UTF8.GetBytes("""{"ovens": [{"id": "oven"}]}"""));
        var present = new WhatIf(PlantOptions.For(Full), Start, [], Full.Ovens) { KnownOvens = Full.Ovens };

        var changed = new WhatIfFile(file, rig.Overrides.Calendar, rig.Warnings.Add).ApplyTo(present, _ => null);

        AssertSame(Full, changed.Options.ProblemOf(Full.Jobs, changed.Ovens));
    }

    [Fact]
    public void An_update_of_any_one_field_of_a_job_has_its_own_content_key_and_is_named_in_the_receipt() =>
        Assert.All(FieldsOf<Job>().Where(field => field.Name != nameof(FullJob.Id)), field =>
        {
            var (history, updated) = (new MemoryHistory(), Set(FullJob with { }, field, BareJob));
            var plant = new PlantStateMachine(new([new(BareOven)]), new(), history, "run");
            history.Store(plant.Start(Start));
            history.Store(plant.Apply(new JobArrived(FullJob), Start));

            var receipt = Assert.Single(plant.Apply(new JobArrived(updated), Start).Messages.OfType<Receipt>());

            Assert.NotEqual(new JobRecord(FullJob, 0).ContentKey(), new JobRecord(updated, 0).ContentKey());
            Assert.Equal([JsonNamingPolicy.CamelCase.ConvertName(field.Name)], receipt.Changed);
        });

    private static IEnumerable<PropertyInfo> FieldsOf<T>() => typeof(T).GetProperties().Where(property => property.CanWrite);

    private static T Set<T>(T copy, PropertyInfo field, T source)
    {
        field.SetValue(copy, field.GetValue(source));
        return copy;
    }

    /// <summary>Every property, with lists by their content.</summary>
    private static string Text(object? value) => JsonSerializer.Serialize(value);

    private static void AssertSame<T>(T expected, T actual) => Assert.Equal(Text(expected), Text(actual));
}
