using System.Collections;
using System.Runtime.CompilerServices;

namespace Ovend.Model;

/// <summary>Ids in ordinal order, each once. Two sets with the same ids are equal, so a record can hold one.</summary>
[CollectionBuilder(typeof(IdSet), nameof(Create))]
internal sealed record IdSet : IReadOnlyCollection<string>
{
    private readonly string[] ids;

    private IdSet(string[] ids) => this.ids = ids;

    public int Count => ids.Length;

    public static IdSet Create(ReadOnlySpan<string> ids) => new(ids.ToArray().Distinct().Order(StringComparer.Ordinal).ToArray());

    public bool Contains(string id) => Array.BinarySearch(ids, id, StringComparer.Ordinal) >= 0;

    public bool Equals(IdSet? other) => other is not null && ids.AsSpan().SequenceEqual(other.ids);

    public override int GetHashCode() => ids.Aggregate(0, HashCode.Combine);

    public override string ToString() => string.Join(", ", ids);

    public IEnumerator<string> GetEnumerator() => ids.AsEnumerable().GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();
}
