namespace Ovend.Input;

/// <summary>The records of one kind in a file, each able to say where it stands.</summary>
/// <param name="PlaceOf">Names a record's place by its index, like <c>job 3</c> or <c>row 7</c>.</param>
internal sealed record RecordList(IReadOnlyList<FieldSet> Records, Func<int, string> PlaceOf)
{
    public static RecordList Empty { get; } = new([], _ => "");

    public bool HasCalendarTimes => Records.Any(record => record.HasCalendarTimes);

    public IEnumerable<string> Ignored => Records.SelectMany(record => record.Ignored).Distinct();

    public static RecordList From(Cell? list, Vocabulary vocabulary, string noun)
    {
        string PlaceOf(int index) => $"{noun} {index + 1}";
        var items = list is null ? [] : InputException.At(list.Name, list.AsList);
        return new([.. items.Select((item, index) => InputException.At(PlaceOf(index), () => FieldSet.From(item, vocabulary)))], PlaceOf);
    }

    /// <summary>Reads every record, and refuses an id that comes twice.</summary>
    public List<T> ReadAll<T>(Func<FieldSet, T> read, Func<T, string> idOf)
    {
        var all = new List<T>(Records.Count);
        var indexById = new Dictionary<string, int>(Records.Count);
        for (var index = 0; index < Records.Count; index++)
        {
            try
            {
                all.Add(read(Records[index]));
                var id = idOf(all[^1]);
                if (!indexById.TryAdd(id, index))
                {
                    throw new InputException($"id {InputException.Quote(id)} is already that of {PlaceOf(indexById[id])}; ids must differ");
                }
            }
            catch (InputException fault)
            {
                throw fault.At(PlaceOf(index));
            }
        }

        return all;
    }
}
