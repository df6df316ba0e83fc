using System.Text.Json;
using Ovend.Formats.Errors;
using Ovend.Formats.Values;

namespace Ovend.Formats.Records;

/// <summary>The records of one kind in a file, each able to say where it stands.</summary>
/// <param name="PlaceOf">Names a record's place by its index, like <c>job 3</c> or <c>row 7</c>.</param>
internal sealed record RecordList(IReadOnlyList<FieldSet> Records, Func<int, string> PlaceOf)
{
    private const int MostComplaints = 10;

    public static RecordList Empty { get; } = new([], _ => "");

    public IEnumerable<Cell> Cells => Records.SelectMany(record => record.Cells);

    public IEnumerable<string> Ignored => Records.SelectMany(record => record.Ignored).Distinct();

    /// <summary>After they are read: for each name that was set aside, the first place and the cause.</summary>
    public IEnumerable<string> SetAside => Records.Index()
        .SelectMany(record => record.Item.SetAside.Select(cell => (record.Index, Cell: cell))).DistinctBy(one => one.Cell.Name)
        .Select(one => $"{PlaceOf(one.Index)}: {one.Cell.Name} is ignored wherever it cannot be used: {one.Cell.Fault}");

    public static RecordList From(Cell? list, Vocabulary vocabulary, string noun, int most = Limits.Jobs, Columns? columns = null)
    {
        if (list is null)
        {
            return Empty;
        }

        // One record needs no brackets.
        var items = list.Json.ValueKind == JsonValueKind.Object ? [list.Json] : InputException.At(list.Name, () => list.AsList(most));
        var records = new FieldSet[items.Count];
        for (var index = 0; index < records.Length; index++)
        {
            records[index] = FieldSet.OrFaulty(items[index], vocabulary, columns);
        }

        return new(records, index => $"{noun} {index + 1}");
    }

    /// <summary>Reads every record, and refuses an id that comes twice. Throws with the first few faults.</summary>
    public List<T> ReadAll<T>(Func<FieldSet, T> read, Func<T, string?> idOf)
    {
        var faults = new List<string>();
        var all = ReadEach(read, idOf, (index, fault) =>
        {
            faults.Add(faults.Count < MostComplaints ? fault.At(PlaceOf(index)).Message : $"more faults follow, from {PlaceOf(index)} on");
            return faults.Count > MostComplaints ? throw Complaint(faults) : default!;
        });
        return faults.Count == 0 ? all : throw Complaint(faults);
    }

    /// <summary>
    /// Like <see cref="ReadAll"/>, but a faulty record gives what <paramref name="refuse"/> makes of its index and fault.
    /// </summary>
    public List<T> ReadEach<T>(Func<FieldSet, T> read, Func<T, string?> idOf, Func<int, InputException, T> refuse)
    {
        var all = new List<T>(Records.Count);
        var indexById = new Dictionary<string, int>(Records.Count);
        for (var index = 0; index < Records.Count; index++)
        {
            try
            {
                var item = read(Records[index]);
                var id = idOf(item);
                all.Add(id is null || indexById.TryAdd(id, index)
                    ? item
                    : throw new InputException(
                        $"id {InputException.Quote(id)} is already that of {PlaceOf(indexById[id])}; ids must differ"));
            }
            catch (InputException fault)
            {
                all.Add(refuse(index, fault));
            }
        }

        return all;
    }

    private static InputException Complaint(List<string> faults) => new(faults[0]) { Others = faults[1..] };
}
