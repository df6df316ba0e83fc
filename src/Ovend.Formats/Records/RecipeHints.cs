using System.Text.RegularExpressions;
using Ovend.Formats.Errors;
using Ovend.Formats.Values;

namespace Ovend.Formats.Records;

/// <summary>Finds a column that ovend does not use but that looks like a recipe. Unseen, it would put two recipes in one batch.</summary>
internal static partial class RecipeHints
{
    private const int MostNamed = 5;

    /// <summary>Whether a title or a note speaks of a recipe.</summary>
    public static bool IsIn(string text) => text.Length <= Limits.IdLength && (Temperature().IsMatch(text) || RecipeWord().IsMatch(text));

    public static void Warn(RecordList jobs, Action<string> warn)
    {
        var valueByFamily = new Dictionary<string, Dictionary<string, string>>();
        var (mixed, hasFamilies) = (new HashSet<string>(), false);
        foreach (var job in jobs.Records)
        {
            var family = job.Find(JobReader.Family)?.Scalar ?? "";
            hasFamilies |= family != "";
            foreach (var field in job.Unknown)
            {
                if (field.ShortText is not { Length: > 0 } value)
                {
                    continue;
                }

                if (!valueByFamily.TryGetValue(field.Name, out var values) && valueByFamily.Count < MostNamed
                    && (Temperature().IsMatch(value) || RecipeWord().IsMatch(field.Name)))
                {
                    valueByFamily[field.Name] = values = [];
                }

                if (values?.TryAdd(family, value) == false && values[family] != value)
                {
                    mixed.Add(field.Name);
                }
            }
        }

        foreach (var name in valueByFamily.Keys.Where(name => mixed.Contains(name) || !hasFamilies))
        {
            warn($"{InputException.Quote(name)} looks like a recipe but is not used, so jobs that differ in it may share a batch; "
                + $"if it is one, give {Columns.Option} family={InputException.Quote(name)}");
        }
    }

    [GeneratedRegex(@"^[+-]?[0-9]{2,3}([.,][0-9])?\s?(([°º]|deg\s?)?[CF]|℃|°|度)(?![\p{L}0-9])", RegexOptions.IgnoreCase)]
    private static partial Regex Temperature();

    [GeneratedRegex(
        """
        temp(?![slot]) | recipe | rezept | recet | ricett | receit | resip | resep | famil | famig | famíl | program | profil | perfil
        | condi[tczç] | bedingung | set\s?point | sollwert | volt | spannung | tensi | bias | stress | suhu | nhiệt | [°℃] | deg\s?c
        | [温溫]度 | 온도 | [条條]件 | 조건 | 配方 | レシピ | 레시피 | 程[序式] | プログラム | プロファイル | 프로그램 | 프로파일 | [电電][压壓圧] | 전압
        """,
        RegexOptions.IgnoreCase | RegexOptions.IgnorePatternWhitespace)]
    private static partial Regex RecipeWord();
}
