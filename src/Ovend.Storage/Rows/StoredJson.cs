using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Serialization;

namespace Ovend.Storage.Rows;

/// <summary>The JSON inside the database: named like the columns, and without the values that are zero, false or null.</summary>
[JsonSourceGenerationOptions(
    PropertyNamingPolicy = JsonKnownNamingPolicy.SnakeCaseLower, GenerationMode = JsonSourceGenerationMode.Metadata)]
[JsonSerializable(typeof(JobRow))]
[JsonSerializable(typeof(BatchRow))]
[JsonSerializable(typeof(OvenRow))]
[JsonSerializable(typeof(StockRow))]
[JsonSerializable(typeof(AlarmRow))]
[JsonSerializable(typeof(JobBoardsRow[]))]
[JsonSerializable(typeof(OvenSpec[]))]
[JsonSerializable(typeof(FloorSpec))]
[JsonSerializable(typeof(BoardUseSpec[]))]
[JsonSerializable(typeof(IReadOnlyDictionary<string, IReadOnlyList<string>>), TypeInfoPropertyName = "Pins")]
[JsonSerializable(typeof(long[][]))]
[JsonSerializable(typeof(IReadOnlyList<string>))]
[JsonSerializable(typeof(IReadOnlyDictionary<string, long>))]
internal sealed partial class StoredJson : JsonSerializerContext
{
    public static StoredJson Types { get; } = new(new()
    {
        PropertyNamingPolicy = JsonNamingPolicy.SnakeCaseLower,
        DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingDefault,
        Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
    });

    public static string WriteIds(IReadOnlyList<string> ids) => JsonSerializer.Serialize(ids, Types.IReadOnlyListString);

    public static IReadOnlyList<string> ReadIds(string json) => JsonSerializer.Deserialize(json, Types.IReadOnlyListString)!;
}
