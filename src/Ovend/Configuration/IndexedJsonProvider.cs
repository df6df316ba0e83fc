using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.Configuration.Json;

namespace Ovend.Configuration;

/// <summary>The framework's provider scans all keys for each section's children, which takes minutes for a table of changeovers.</summary>
internal sealed class IndexedJsonProvider(Stream json) : JsonStreamConfigurationProvider(new() { Stream = json })
{
    private ILookup<string, string>? children;

    public override IEnumerable<string> GetChildKeys(IEnumerable<string> earlierKeys, string? parentPath)
    {
        children ??= Data.Keys.Select(key => key.Split(':'))
            .SelectMany(path => path.Select((name, depth) => (Parent: string.Join(':', path[..depth].Append("")), Name: name)))
            .Distinct().ToLookup(child => child.Parent, child => child.Name, StringComparer.OrdinalIgnoreCase);
        return children[parentPath is null ? "" : $"{parentPath}:"].Concat(earlierKeys).Order(ConfigurationKeyComparer.Instance);
    }
}
