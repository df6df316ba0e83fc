using System.Text.RegularExpressions;
using Ovend.Formats.Records;
using Ovend.Formats.Values;

namespace Ovend.Formats.Tables;

/// <summary>
/// What a heading may stand for where no column has a field's own name. A message never goes by these: its names are exact.
/// </summary>
internal static partial class Headings
{
    // Of several headings for one field, the one that comes first here is taken.
    private static readonly (Field Field, string Names)[] Others =
    [
        (JobReader.Id, "lotName lotCode lotNr lotNum los losnummer losNr charge chargennummer chargenNr nLot nDeLot numéroDeLot "
            + "numeroDeLot lote nLote nºLote nDeLote nºDeLote númeroDeLote númeroDoLote lotto nLotto numeroLotto noLot nomborLot nomorLot "
            + "批号 批號 批次 批次号 批次號 ロット ロット番号 ロットNo ロットID 로트 로트번호 lot번호 lot号 lot番号 "
            + "workOrder workOrderNo workOrderNumber order orderNo orderNumber orderId productionOrder auftrag auftragsnummer "
            + "fertigungsauftrag ordre orden ordine ordem 工单 工單 工单号 工單號"),
        (JobReader.Duration, "biTime dauer einbrenndauer einbrennzeit burnInDauer burnInZeit durée duree duración duracion durata duração "
            + "duracao duur tempoh durasi 老化时间 老化時間 老化时长 时长 時長 持续时间 バーンイン時間 処理時間 所要時間 번인시간 소요시간 처리시간"),
        (JobReader.Due, "fällig fälligAm fälligkeit fälligkeitsdatum termin endtermin liefertermin échéance echeance dateDÉchéance "
            + "dateLimite vencimiento fechaDeVencimiento fechaLímite fechaDeEntrega scadenza dataDiScadenza vencimento prazo dataDeEntrega "
            + "tarikhAkhir 交期 交货期 交貨期 交货日期 交貨日期 截止日期 到期日 納期 期限 납기 납기일 마감일 needDate needBy requiredDate"),
        (JobReader.Release, "earliestStart readyDate availableFrom freigabedatum frühesterStart verfügbarAb"),
        (JobReader.Size, "plätze steckplätze emplacements ranuras 槽位 槽位数 槽位數 スロット数 슬롯수"),
        (JobReader.Family, "recipeName recipeNo recipeNumber recipeCode burnInRecipe ovenRecipe rezept rezeptur recette receta ricetta "
            + "receita recept resipi resep 配方 レシピ 레시피 familie famille familia famiglia família"),
        (JobReader.MaxDuration, "maxDauer maximaleDauer höchstdauer duréeMax duréeMaximale duraciónMáxima durataMassima duraçãoMáxima"),
        (JobReader.Board, "boardType burnInBoard"),
        (JobReader.Quantity, "qty lotQuantity lotQty stückzahl menge quantité cantidad 数量 數量 수량"),
        (JobReader.Split, "splittable allowSplit"),
        (JobReader.Temperature, "burnInTemperature burnInTemperatureC burnInTemp burnInTempC temp tempC temperatur temperaturC "
            + "température températureC temperatura temperaturaC 温度 溫度 온도 temperatureF tempF"),
        (JobReader.Ovens, "allowedOvens eligibleOvens"),
    ];

    private static readonly Dictionary<string, (Field Field, int Rank)> Names = JobReader.Vocabulary.Fields
        .SelectMany(field => field.Synonyms.Prepend(field.Name).Select(name => (Name: name, Field: field)))
        .Concat(Others.SelectMany(other => other.Names.Split(' ').Select(name => (Name: name, other.Field))))
        .Index().ToDictionary(entry => Vocabulary.Normalize(entry.Item.Name), entry => (entry.Item.Field, entry.Index));

    /// <summary>The field that it may mean, also as in <c>Lot / 批号</c>, <c>Dauer (Std.)</c> or <c>Due (DD.MM.YYYY)</c>.</summary>
    /// <returns>With its rank among the headings for that field, the lowest first.</returns>
    public static (Field Field, long? UnitMs, int Rank)? Guess(string heading)
    {
        if (heading.Length > Limits.IdLength)
        {
            return null;
        }

        var text = Characters.Fold(heading);
        if (Named(text) is var (whole, first))
        {
            return (whole, null, first);
        }

        var unitMs = UnitWords.InHeading(text);
        var stem = unitMs is null ? Format().Replace(UnitWords.Singular(text), "") : UnitWords.WithoutUnit(text);
        if (unitMs is not null && Vocabulary.Normalize(stem) is "" or "bi" or "time" or "zeit")
        {
            // "Hours" alone. A "Day" or a "Min" is as likely something else.
            return unitMs == Durations.HourMs || Vocabulary.Normalize(text) is "minutes" or "timemin"
                ? (JobReader.Duration, unitMs, Names.Count) : null;
        }

        var named = Named(stem)
            ?? (stem.Split(['/', '\n', '(', ')', '|'], StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries)
                .Select(Named).DistinctBy(part => part?.Field).ToList() is [var only] ? only : null);
        return named is var (field, rank)
            && (unitMs is not null ? field.Kind == FieldKind.Duration : stem == text || field.Kind != FieldKind.Plain)
            ? (field, unitMs, rank)
            : null;
    }

    /// <summary>Whether it may name a column of units, and whether it says that they are units of time.</summary>
    public static (bool IsUnit, bool IsOfTime) AsUnit(string heading) =>
        Unit().Match(Vocabulary.Normalize(Characters.Fold(heading))) is var match ? (match.Success, match.Groups["time"].Success) : default;

    private static (Field Field, int Rank)? Named(string text) =>
        Names.TryGetValue(Vocabulary.Normalize(text), out var named) ? named : null;

    [GeneratedRegex(@"[\s(\[]+((?=.*mm)[ymdtjahs\s./:-]{4,}|(utc|gmt)(\s?[+-]\s?[0-9:]{1,5})?)[)\]]?\z", RegexOptions.IgnoreCase)]
    private static partial Regex Format();

    [GeneratedRegex(
        """
        ^(?<time>duration|dur|time|burn(in)?(time)?|zeit|dauer|时间|時間|时长|시간)?
        (units?|uom|um|un|me|eh|unitofmeasure|einheit|unit[éeà]|unita|unidade?|eenheid|单位|單位|単位|단위)
        ((of|de|di|der)?(?<time>time|duration|temps|durée|tiempo|duración|tempo|durata|duração|dauer|masa))?\z
        """,
        RegexOptions.IgnorePatternWhitespace)]
    private static partial Regex Unit();
}
