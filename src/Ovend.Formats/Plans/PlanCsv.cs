using Ovend.Formats.Problems;
using Ovend.Formats.Writing;
using Ovend.Model;

namespace Ovend.Formats.Plans;

/// <summary>Plans as CSV, a row a job. Spans are in seconds, or in the unit of a problem's bare numbers.</summary>
internal sealed class PlanCsv
{
    private static readonly string[] Columns =
    [
        "problem", "job", "oven", "batch", "family", "start", "end", "due", "lateness", "unschedulable",
        "size", "board", "quantity", "temperature", "wait",
    ];

    private readonly CsvOutput csv;
    private readonly int width;

    /// <summary>Writes the header. The columns from <c>size</c> on are there only if one of the problems has a use for them.</summary>
    public PlanCsv(CsvOutput csv, params IEnumerable<NamedProblem> sources)
    {
        var isOfFloor = sources.Select(source => source.Problem).Any(problem =>
            problem.Floor.Staffing is not null || problem.Floor.Boards.Count > 0 || problem.Jobs.Any(job => job.Temperature is not null));
        (this.csv, width) = (csv, isOfFloor ? Columns.Length : Array.IndexOf(Columns, "size"));
        csv.WriteRow([.. Columns[..width]]);
    }

    public void WriteRows(NamedProblem source, Plan plan)
    {
        object? Span(long? ticks) => ticks is { } span ? source.InUserUnit(span) : null;
        object? Time(long? ticks) => ticks is { } at && source.IsCalendar ? Display.Utc(source.Frame.FromTicks(at)) : Span(ticks);

        var name = Display.Printable(source.Name);
        void WriteRow(Job job, int? number, BatchDetails? details, string? reason)
        {
            var batch = details?.Batch;
            object?[] cells =
            [
                name, job.Id, batch?.Oven, number, job.Family, Time(batch?.Start), Time(batch?.End), Time(job.Due),
                Span(batch?.End - job.Due), reason, job.Size, job.Board, job.Quantity, job.Temperature, Span(details?.Wait),
            ];
            csv.WriteRow(cells.AsSpan(..width));
        }

        foreach (var (index, details) in BatchDetails.Of(source.Problem, plan).Index())
        {
            foreach (var job in details.Jobs)
            {
                WriteRow(job, index + 1, details, null);
            }
        }

        var jobs = source.Problem.Jobs.ToDictionary(job => job.Id);
        foreach (var (id, reason) in plan.Unschedulable)
        {
            WriteRow(jobs[id], null, null, reason);
        }
    }
}
