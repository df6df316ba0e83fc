using System.Globalization;
using System.Text;

namespace Ovend.Literature.Programs;

internal readonly record struct Term(decimal Factor, string Variable);

/// <summary>Writes a linear program in CPLEX LP format. Variables are not negative unless declared free.</summary>
internal sealed class LpWriter
{
    // Readers differ in the longest line that they take; none takes less than 255.
    private const int LineWidth = 120;

    private readonly StringBuilder text = new();
    private int lineStart;

    /// <summary>Anything but printable ASCII becomes a question mark, so that no text can leave its line.</summary>
    public void Comment(string comment) =>
        Line($"\\ {string.Concat(comment.Select(letter => letter is >= ' ' and <= '~' ? letter : '?'))}");

    /// <summary>Comes first, after any comments.</summary>
    public void Minimize(IEnumerable<Term> terms)
    {
        Line("Minimize");
        Wrapped(Words("value", terms));
        Line("Subject To");
    }

    public void AtLeast(string name, decimal bound, params IEnumerable<Term> terms) => Constraint(name, terms, ">=", bound);

    public void AtMost(string name, decimal bound, params IEnumerable<Term> terms) => Constraint(name, terms, "<=", bound);

    public void Exactly(string name, decimal bound, params IEnumerable<Term> terms) => Constraint(name, terms, "=", bound);

    /// <summary>Comes last, and gives the whole text.</summary>
    public string Finish(IEnumerable<string> binaries, string? free = null)
    {
        if (free is not null)
        {
            Line("Bounds");
            Line($" {free} free");
        }

        Line("Binaries");
        Wrapped(binaries);
        Line("End");
        return text.ToString();
    }

    private static string Number(decimal number) => number.ToString("0.############", CultureInfo.InvariantCulture);

    private static IEnumerable<string> Words(string name, IEnumerable<Term> terms) => terms.Select(Word).Prepend($"{name}:");

    private static string Word(Term term) =>
        $"{(term.Factor < 0 ? '-' : '+')} {(Math.Abs(term.Factor) == 1 ? "" : $"{Number(Math.Abs(term.Factor))} ")}{term.Variable}";

    private void Constraint(string name, IEnumerable<Term> terms, string relation, decimal bound) =>
        Wrapped(Words(name, terms.Where(term => term.Factor != 0)).Append($"{relation} {Number(bound)}"));

    private void Wrapped(IEnumerable<string> words)
    {
        foreach (var word in words)
        {
            if (text.Length - lineStart + word.Length >= LineWidth)
            {
                Line("");
            }

            text.Append(' ').Append(word);
        }

        Line("");
    }

    private void Line(string rest) => lineStart = text.Append(rest).Append('\n').Length;
}
