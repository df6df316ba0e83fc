using System.Reflection;
using System.Text;
using System.Text.Json;
using System.Text.Json.Serialization;
using Ovend.Audit.Queries;
using Ovend.Control;
using Ovend.Control.Messages;
using Ovend.Control.Plans;
using Ovend.Control.Records;
using Ovend.Control.State;
using Ovend.Model;
using Ovend.Planning;
using Ovend.Simulation;
using Ovend.Storage;
using Ovend.Storage.Files;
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
         "family": "hot", "maxDuration": "7h", "hot": true, "board": "QFP", "quantity": 15, "split": true, "temperature": 125.5,
         "ovens": ["oven"]}
        """;

    private const string PlantJson = """
        "ovens": [{"id": "oven", "capacity": 3, "families": ["hot", "cold"], "handling": "1h", "availableFrom": "2027-03-01T02:00:00Z",
                   "family": "cold", "downtime": [{"from": "2027-03-05T00:00:00Z", "to": "2027-03-06T00:00:00Z"}],
                   "availableUntil": "2027-03-11T00:00:00Z"}],
        "families": [{"id": "hot", "setup": "2h"}],
        "changeovers": [{"from": "cold", "to": "hot", "time": "3h", "cost": 1.5}],
        "boards": [{"id": "QFP", "count": 4, "sockets": 10}],
        "staffing": {"shifts": [{"days": ["Mon", "Tue"], "from": "22:00", "to": "06:00"}], "holidays": ["2027-03-08"]}
        """;

    private const string ObjectiveJson = """{"late-jobs": 100, "changeover-cost": 0.5}""";

    private static readonly Job FullJob = new("lot", 5 * Hour)
    {
        Due = Start + (48 * Hour),
        Release = Start + Hour,
        Size = 2,
        Weight = 2.5m,
        Family = "hot",
        MaxDuration = 7 * Hour,
        Hot = true,
        Board = "QFP",
        Quantity = 15,
        Split = true,
        Temperature = 125.5m,
        Ovens = ["oven"],
    };

    private static readonly Oven FullOven = new("oven", 3)
    {
        Families = ["hot", "cold"],
        Handling = Hour,
        AvailableFrom = Start + (2 * Hour),
        AvailableUntil = Start + (240 * Hour),
        Family = "cold",
        Downtime = [new(Start + (96 * Hour), Start + (120 * Hour))],
    };

    private static readonly Problem Full = new([FullJob], [FullOven])
    {
        Objective = Objective.Named("100 late-jobs + 0.5 changeover-cost"),
        Floor = new()
        {
            Setups = new Dictionary<string, long> { ["hot"] = 2 * Hour },
            Changeovers = [new("cold", "hot", 3 * Hour, 1.5m)],
            SetupAhead = true,
            Staffing = new ShiftCalendar(
                [new([DayOfWeek.Monday, DayOfWeek.Tuesday], TimeSpan.FromHours(22), TimeSpan.FromHours(6))],
                [new(2027, 3, 8)],
                TimeZoneInfo.Utc),
            Boards = [new("QFP", 4, 10)],
        },
        BoardsInUse = [new("QFP", 1, Start, Start + Hour)],
    };

    private static readonly Job BareJob = new("bare", Hour);
    private static readonly Oven BareOven = new("bare", 2);
    private static readonly Problem Bare = new([], []);

    private static readonly JsonSerializerOptions ByContent = new() { Converters = { new FirstWindows() } };

    /// <summary>Boards are in use only in a running plant.</summary>
    private static Problem InFile => TimeFrame.SecondsFrom(Start).ToTicks(Full with { BoardsInUse = [] });

    private static Problem InSettings => InFile with { Floor = InFile.Floor with { SetupAhead = false } };

    [Fact]
    public void The_samples_set_every_field()
    {
        static void AllDiffer<T>(T full, T bare) =>
            Assert.All(FieldsOf<T>(), field => Assert.True(Text(field.GetValue(full)) != Text(field.GetValue(bare)), field.Name));

        AllDiffer(FullJob, BareJob);
        AllDiffer(FullOven, BareOven);
        AllDiffer(Full.Floor, Bare.Floor);
        AllDiffer(Full, Bare);
    }

    [Fact]
    public void Each_field_beyond_the_plainest_problem_is_a_feature()
    {
        // The last three bear on a plan only through a job's size or board.
        string[] plain =
        [
            "Job.Id", "Job.Duration", "Job.Due", "Oven.Id", "Oven.Capacity", "Problem.Jobs", "Problem.Ovens", "Problem.Objective",
            "Job.Quantity", "Job.Split", "Problem.BoardsInUse",
        ];
        var job = BareJob with { Family = "hot" };
        var problem = new Problem([job, job], [BareOven]) { Floor = new() { Boards = Full.Floor.Boards } };
        void AllShow<T>(Func<PropertyInfo, Problem> changed) => Assert.All(
            FieldsOf<T>().ExceptBy(plain, field => $"{typeof(T).Name}.{field.Name}"),
            field => Assert.True(changed(field).Features != Features.None, field.Name));

        Assert.Equal(Features.None, problem.Features);
        AllShow<Job>(field => problem with { Jobs = [job, Set(job with { }, field, FullJob with { Family = "cold" })] });
        AllShow<Oven>(field => problem with { Ovens = [Set(BareOven with { }, field, FullOven)] });
        AllShow<ShopFloor>(field => problem with
        {
            Jobs = [job with { Board = "QFP" }],
            Floor = Set(ShopFloor.Plain with { }, field, Full.Floor),
        });
        AllShow<Problem>(field => Set(problem with { }, field, Full));
    }

    [Fact]
    public void A_time_frame_keeps_them() => AssertSame(Full, new TimeFrame(0, 1).ToTicks(Full));

    [Fact]
    public void The_simulator_and_a_plan_request_keep_them()
    {
        var played = SimulatedTimes.InMilliseconds(Full);
        var options = PlantOptions.For(played);

        var request = new PlanRequest(options, 0, [new(played.Jobs[0], 0)], [.. options.Ovens.Select(oven => oven.Spec)])
        {
            BoardsInUse = [.. Full.BoardsInUse.Select(use => use with { From = use.From * 1000, To = use.To * 1000 })],
        };

        AssertSame(Full, request.Problem);
    }

    [Fact]
    public void Stored_rows_keep_them()
    {
        AssertSame(FullJob, JobRow.From(new(FullJob, 0)).ToRecord().Spec);
        AssertSame(FullOven, OvenSpec.From(FullOven).ToOven());
    }

    [Fact]
    public void A_stored_plan_keeps_them_and_its_pins()
    {
        using var plant = new RecordedPlant();
        plant.Stop();
        var job = new JobRecord(FullJob, Start);
        var request = new PlanRequest(PlantOptions.For(Full), Start, [job], Full.Ovens)
        {
            BoardsInUse = Full.BoardsInUse,
            Pins = new Dictionary<string, IReadOnlyList<string>> { ["oven"] = ["lot"] },
        };
        using (var store = new Store(Database.OpenToWrite(plant.Settings.DatabasePath)))
        {
            var found = Planner.Plan(request, new() { Iterations = 1 }, CancellationToken.None);
            store.Apply([new JobChange(job, "accepted"), new PlanChange(new(1000, Start, "", found))], new(Start));
            store.Commit();
        }

        var stored = AuditDatabase.Read(
            plant.Settings.DatabasePath, plant, TimeZoneInfo.Utc, database => StoredPlan.At(database, null)!.Request);

        AssertSame(request.Problem, stored.Problem);
        AssertSame(request.Pins, stored.Pins);
    }

    [Fact]
    public void A_problem_file_gives_them()
    {
        using var rig = new InputFixture();
        rig.Overrides = rig.Overrides with { Capacity = null, Calendar = new() { Zone = () => TimeZoneInfo.Utc } };
        var json = $$"""{"objective": {{ObjectiveJson}}, "setupAhead": true, "jobs": [{{JobJson}}], {{PlantJson}} }""";

        AssertSame(InFile, rig.Read("full.json", json).Problem);
    }

    [Fact]
    public void They_pass_from_the_settings_and_a_submitted_job_to_the_plan_in_the_database()
    {
        using var rig = new InputFixture();
        using var plant = new RecordedPlant($$"""{{PlantJson}}, "Planning": {"Objective": {{ObjectiveJson}} }""");
        var message = Assert.Single(rig.Messages("jobs.json", $"[{JobJson}]")).Json();

        plant.Send("jobs", JsonSerializer.Deserialize<JsonElement>(message));

        AssertSame(InSettings, plant.LatestPlan!.Request.Problem);
        AssertSame(InSettings, AuditDatabase.Read(
            plant.Settings.DatabasePath, plant, TimeZoneInfo.Utc, database => StoredPlan.At(database, null)!.Request.Problem));
    }

    [Fact]
    public void A_what_if_keeps_those_of_an_oven_that_it_leaves_out()
    {
        using var rig = new InputFixture();
        var file = rig.Save("what-if.json", Encoding.UTF8.GetBytes("""{"ovens": [{"id": "oven"}]}"""));
        using var plant = new RecordedPlant(PlantJson);

        var (present, changed) = AuditDatabase.Read(plant.Settings.DatabasePath, plant, TimeZoneInfo.Utc, database =>
        {
            var known = new PresentPlant(database, plant.Settings.Plant);
            return (known.Under(known.Options), new WhatIfFile(file, rig.Overrides.Calendar, rig.Warnings.Add).ApplyTo(known));
        });

        Assert.Single(present.Ovens);
        AssertSame(present.Options.ProblemOf(Full.Jobs, present.Ovens), changed.Options.ProblemOf(Full.Jobs, changed.Ovens));
    }

    [Fact]
    public void An_update_of_any_one_field_of_a_job_has_its_own_content_key_and_is_named_in_the_receipt() =>
        Assert.All(FieldsOf<Job>().Where(field => field.Name != nameof(FullJob.Id)), field =>
        {
            var (history, updated) = (new MemoryHistory(), Set(FullJob with { }, field, BareJob));
            var plant = new PlantStateMachine(new([new(FullOven with { Families = null })]), new(), history, "run");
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
    private static string Text(object? value) => JsonSerializer.Serialize(value, ByContent);

    private static void AssertSame<T>(T expected, T actual) => Assert.Equal(Text(expected), Text(actual));

    private sealed class FirstWindows : JsonConverter<Staffing>
    {
        public override Staffing Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
            throw new NotSupportedException();

        public override void Write(Utf8JsonWriter writer, Staffing value, JsonSerializerOptions options) =>
            JsonSerializer.Serialize(writer, value.WindowsFrom(0).Take(6));
    }
}
