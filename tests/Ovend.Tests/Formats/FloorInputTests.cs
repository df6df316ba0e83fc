using System.Text.Json;
using Ovend.Configuration;
using Ovend.Formats.Errors;
using Ovend.Formats.Records;
using Ovend.Formats.Values;
using Ovend.Model;
using Ovend.Scheduling.Rules;

namespace Ovend.Tests.Formats;

/// <summary>Staffing, boards, changeovers, weights and the job fields that go with them, from files, messages and the settings.</summary>
public sealed class FloorInputTests : IDisposable
{
    private const string Boards = """ "boards": [{"id": "QFP", "count": 6, "sockets": 50}], """;

    private readonly InputFixture rig = new();

    public FloorInputTests() => rig.Overrides = rig.Overrides with { Capacity = null };

    public void Dispose() => rig.Dispose();

    [Theory]
    [InlineData("125", "125C")]
    [InlineData("125.0", "125C")]
    [InlineData("\"150 °C\"", "150C")]
    [InlineData("\"125C\"", "125C")]
    [InlineData("\"１２５℃\"", "125C")]
    [InlineData("\"87,5 deg C\"", "87.5C")]
    [InlineData("-40", "-40C")]
    [InlineData("\"257 °F\"", "125C")]
    [InlineData("302, \"temperatureUnit\": \"F\"", "150C")]
    [InlineData("125, \"businessUnit\": \"F\", \"unit\": \"F\"", "125C")]
    [InlineData("125, \"family\": \"humid\"", "humid")]
    public void A_temperature_names_the_family(string given, string family) =>
        Assert.Equal(family, Assert.Single(Read(Boards, $", \"temperature\": {given}").Jobs).Family);

    [Fact]
    public void Fahrenheit_is_seen_in_a_row_of_units() =>
        Assert.Equal(125, Assert.Single(rig.Messages("a.csv", "Lot,Duration,Temperature\n,h,°F\nA,1,257")).Job!.Temperature);

    [Theory]
    [InlineData(""", "board": "QFP", "quantity": 100""", 2)]
    [InlineData(""", "board": "QFP", "quantity": 101""", 3)]
    [InlineData(""", "board": "QFP", "quantity": 101, "size": 4""", 4)]
    [InlineData(""", "quantity": 101""", 1)]
    public void Quantity_and_sockets_give_a_size_that_is_left_out(string fields, int size) =>
        Assert.Equal(size, Assert.Single(Read(Boards, fields).Jobs).Size);

    [Fact]
    public void A_lot_is_split_as_it_is_read() => Assert.Equal(
        [("A/1", 4), ("A/2", 3), ("A/3", 3)],
        Read(Boards, """, "board": "QFP", "quantity": 500, "split": true""").Jobs.Select(job => (job.Id, job.Size)));

    [Fact]
    public void A_lot_that_needs_more_boards_than_exist_is_unschedulable() => Assert.Contains(
        "needs 7 QFP boards",
        Assert.Single(
            Eligibility.PlanEligible(Read(Boards, """, "board": "QFP", "size": 7"""), _ => new([], 0)).Unschedulable).Reason);

    [Theory]
    [InlineData("board", """{"serial": 7}""")]
    [InlineData("quantity", "\"3 reels\"")]
    [InlineData("quantity", "0")]
    [InlineData("quantity", "5, \"Quantity\": 6")]
    [InlineData("split", "\"B\"")]
    [InlineData("temperature", "\"ambient\"")]
    [InlineData("ovens", "2")]
    [InlineData("ovens", "[]")]
    [InlineData("ovens", "[\"east\"]")]
    public void A_senders_own_value_is_ignored_unless_the_plant_lists_boards(string name, string value)
    {
        var (problem, given) = (Read("", ""), $", \"{name}\": {value}");
        using var json = JsonInput.Parse($$"""{"id": "A", "duration": "1h"{{given}}}""");
        var message = FieldSet.From(json.RootElement, JobReader.Vocabulary);

        Assert.Equal(problem.Jobs, Read("", given).Jobs);
        Assert.Contains($"job 1: {name} is ignored", rig.Warnings[0]);
        Assert.Equal(new("A", Durations.HourMs), JobReader.Read(message, new CalendarTimes(), problem));
        Assert.Contains(name, message.Ignored);
        Assert.True(JobReader.LeftOut(message).HasFlag(Enum.Parse<Protections>(name, ignoreCase: true)));
        Assert.Contains($"job 1: {name}: ", rig.Refusal("a.json", Text(Boards, given)));
    }

    [Theory]
    [InlineData("oven-1, oven 2")]
    [InlineData("oven 2;oven-1")]
    [InlineData("oven-1|oven 2|oven-1")]
    public void A_job_list_takes_its_floor_from_the_settings(string ovens)
    {
        var plant = Settings("""
            "Ovens": [{"Id": "oven-1", "Capacity": 4}, {"Id": "oven 2", "Capacity": 4}], "Input": {"TimeZone": "UTC"},
            "Staffing": {"Shifts": [{"Days": "Fri-Mon", "From": "22:00", "To": "6:00"}], "Holidays": ["2027-03-01"]},
            "Boards": [{"Id": "007", "Count": 6, "Sockets": 50}],
            "Changeovers": [{"From": "125C", "To": "125C", "Time": "1h", "Cost": 2.5}],
            "Planning": {"Objective": {"makespan": 1.125, "changeover-cost": 2, "late-jobs": 0}}
            """).EmptyPlant();
        rig.Overrides = rig.Overrides with { Plant = plant };

        var read = rig.Read("a.csv", $"Lot,Hours,Board type,Qty,Temp (°F),Ovens\nA,2,007,120,257,\"{ovens}\"").Problem;

        Assert.Equal(
            new("A", 7200) { Board = "007", Quantity = 120, Size = 3, Temperature = 125, Family = "125C", Ovens = ["oven 2", "oven-1"] },
            Assert.Single(read.Jobs));
        Assert.Equal(new("125C", "125C", 3600, 2.5m), Assert.Single(read.Floor.Changeovers));
        Assert.Equal("1.125 makespan + 2 changeover-cost", read.Objective.Name());

        // It is Monday 00:00, and a holiday: Sunday's shift is still on, and the next is Friday's.
        Assert.Equal([new(-2 * 3600, 6 * 3600), new(118 * 3600, 126 * 3600)], read.Floor.Staffing!.WindowsFrom(0).Take(2));
    }

    [Fact]
    public void The_tick_fits_every_bare_time_and_the_weights_follow_it()
    {
        var floor = """
            "staffing": {"every": 24, "windows": [{"from": 6.25, "to": 6.75}]}, "changeovers": [{"from": "a", "to": "b", "time": 0.125}],
            """;

        var problem = Read(floor, ", \"due\": 1", """{"burn-time": 4, "late-jobs": 100}""");

        Assert.Equal(new(6250, 6750), problem.Floor.Staffing!.WindowsFrom(0).First());
        Assert.Equal([100, 0.004m], problem.Objective.Terms.Select(term => term.Weight));
    }

    [Theory]
    [InlineData(""" "staffing": {"shifts": []}""", "staffing: shifts: is empty")]
    [InlineData(""" "staffing": {"shifts": [{"days": "Mon", "from": "6:00", "to": "06:00"}]}""", "shift 1: has no length")]
    [InlineData(""" "staffing": {"shifts": [{"days": [], "from": "06:00", "to": "14:00"}]}""", "shift 1: days: is empty")]
    [InlineData(""" "staffing": {"shifts": [{"days": ["Mo"], "from": "06:00", "to": "14:00"}]}""", "'Mo' is not a day")]
    [InlineData(""" "staffing": {"shifts": [{"days": "Mon", "from": "06:00", "to": "24:01"}]}""", "to: '24:01' is not a time of day")]
    [InlineData(""" "staffing": {"shifts": [{"days": "Mon", "from": "6:00", "to": "7:00"}], "holiday": []}""", "'holiday' is unknown")]
    [InlineData(""" "staffing": {"every": 0, "windows": []}""", "every: is zero")]
    [InlineData(""" "staffing": {"every": 24, "windows": [{"from": 6, "to": 6}]}""", "window 1: to is not after from")]
    [InlineData(""" "staffing": {"every": 24, "windows": [{"from": 24, "to": 26}]}""", "from is not less than every")]
    [InlineData(""" "staffing": {"every": 1e12, "windows": [{"from": 0, "to": 0.000001}]}""", "too many digits")]
    [InlineData(""" "boards": [{"id": "a", "count": 1}, {"id": "a", "count": 2}]""", "board 2: id 'a' is already that of board 1")]
    [InlineData(""" "boards": [{"id": "a", "count": -1}]""", "board 1: count: '-1'")]
    [InlineData(""" "changeovers": [{"from": 1, "to": 2, "time": 1}, {"from": 1, "to": 2, "time": 2}]""", "from '1' to '2' comes twice")]
    [InlineData(""" "changeovers": [{"from": 1, "to": 2}]""", "changeover 1: time is missing")]
    public void A_floor_that_makes_no_sense_is_refused(string floor, string complaint) =>
        Assert.Contains(complaint, rig.Refusal("a.json", Text($"{floor},", "")));

    [Theory]
    [InlineData(""", "board": "BGA" """, "job 1: board: the plant has no board 'BGA'; use one of 'QFP'")]
    [InlineData(""", "ovens": ["oven-1", "oven-9"]""", "job 1: ovens: the plant has no oven 'oven-9'")]
    [InlineData(""", "size": 5, "split": true}, {"id": "A/2", "duration": 1""", "job 1: its part 'A/2' has another job's id")]
    [InlineData(""", "size": 1000000, "split": true""", "job 1: its 250000 parts make more than 50000 jobs")]
    [InlineData(""", "size": 4004, "split": true""", "job 1: It would be split into 1001 parts")]
    [InlineData(""", "board": "QFP", "quantity": 1000000000""", "job 1: quantity takes more than 1000000 boards")]
    public void A_job_that_makes_no_sense_is_refused(string fields, string complaint) =>
        Assert.Contains(complaint, rig.Refusal("a.json", Text(Boards, fields)));

    [Theory]
    [InlineData("""{"makespan": -1}""", "objective: makespan: '-1' is not a number from 0")]
    [InlineData("""{"makespan": 0}""", "objective: has no weight above zero")]
    [InlineData("""{"makespan": 1e-9}""", "is 0 to six decimals")]
    [InlineData("""{"makespan": 1e-6, "late-jobs": 1e9}""", "span more than 12 digits")]
    [InlineData("""{"energy": 1}""", "objective: 'energy' is unknown")]
    [InlineData("\"makespan=1,Makespan=2\"", "makespan is given twice")]
    public void Weights_that_make_no_sense_are_refused(string objective, string complaint) =>
        Assert.Contains(complaint, rig.Refusal("a.json", Text("", "", objective)));

    [Fact]
    public void Weights_whose_product_would_overflow_are_refused() => Assert.Contains(
        "too many digits to multiply",
        rig.Refusal("a.json", Text("", """, "weight": 999999.999999, "release": 1e6""", """{"weighted-completion": 999999.999999}""")));

    [Theory]
    [InlineData(""" "Staffing": {"Shifts": [{"Days": ["Mon"], "From": "06:00", "To": "14:00"}]}""", "Staffing: shifts go by the plant's")]
    [InlineData(""" "Staffing": {"Every": 24}""", "Staffing: every and windows are for bare numbers")]
    [InlineData(""" "Boards": [{"Id": "a", "Count": 1}, {"Id": "a", "Count": 1}]""", "Boards: the Id 'a' comes twice")]
    [InlineData(""" "SetupAhead": true""", "SetupAhead is not a setting")]
    public void Settings_that_make_no_sense_are_refused(string sections, string complaint) =>
        Assert.Contains(complaint, Assert.Throws<InputException>(() => Settings(sections)).Message);

    [Fact]
    public void Too_many_paired_families_or_too_many_ovens_for_a_list_are_refused()
    {
        var pairs = Enumerable.Range(0, Limits.PairedFamilies).Select(family => new { from = family, to = family + 1, time = 1 });
        var ovens = Enumerable.Range(0, BatchRules.MostOvens + 1).Select(id => new { id, capacity = 1 });
        object[] jobs = [new { id = "A", duration = 1, due = 1, ovens = 7 }];

        Assert.Contains("200 families", rig.Refusal("a.json", JsonSerializer.Serialize(new { ovens, jobs, changeovers = pairs })));
        Assert.Contains("more than 128 ovens", rig.Refusal("a.json", JsonSerializer.Serialize(new { ovens, jobs })));
    }

    [Fact]
    public void A_message_passes_on_what_was_given_and_leaves_the_rest_to_the_daemon() => Assert.Equal(
        [
            """{"id":"A","durationSeconds":3600,"board":"QFP","quantity":120,"temperature":125,"split":false,"ovens":["a","b"]}""",
            """{"id":"B","durationSeconds":3600,"temperature":"125 C","quantity":"3 reels","Temp unit":"F"}""",
        ],
        rig.Messages("a.csv", "Lot,Hours,Board,Qty,Split,Ovens,Temp,Temp unit\nA,1,QFP,120,no,b;a,125.0,\nB,1,,3 reels,,,257,F")
            .Select(message => message.Json()));

    private static string Text(string floor, string fields, string objective = "\"makespan\"") => $$"""
        { {{floor}} "objective": {{objective}}, "ovens": [{"id": "oven-1", "capacity": 4}], "jobs": [{"id": "A", "duration": 1{{fields}} }]}
        """;

    private static Settings Settings(string sections) => SettingsFile.Parse($"{{{sections}}}", "file", AppContext.BaseDirectory);

    private Problem Read(string floor, string fields, string objective = "\"makespan\"") =>
        rig.Read("a.json", Text(floor, fields, objective)).Problem;
}
