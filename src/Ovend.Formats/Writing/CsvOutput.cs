using System.Globalization;
using CsvHelper;

namespace Ovend.Formats.Writing;

/// <summary>Rows of CSV in which no text can run as a spreadsheet formula.</summary>
internal sealed class CsvOutput(TextWriter output) : IDisposable
{
    private readonly CsvWriter csv = new(output, CultureInfo.InvariantCulture, leaveOpen: true);

    /// <summary>Numbers are written as they are, and instants in UTC. Text that starts like a formula gets a leading apostrophe.</summary>
    public void WriteRow(params ReadOnlySpan<object?> cells)
    {
        foreach (var cell in cells)
        {
            csv.WriteField(cell switch
            {
                // A spreadsheet that expects semicolons starts a new cell after each one, quoted or not.
                string text => text.Contains(';') ? string.Join(';', text.Split(';').Select(Defuse)) : Defuse(text),
                bool flag => flag ? "true" : "false",
                DateTime utc => Display.Utc(utc.ToEpochMs()),
                _ => Convert.ToString(cell, CultureInfo.InvariantCulture),
            });
        }

        csv.NextRecord();
        csv.Flush();
    }

    public void Dispose() => csv.Dispose();

    private static string Defuse(string text) =>
        text.AsSpan().TrimStart(' ') is ['=' or '+' or '-' or '@' or '\t' or '\r' or '\n', ..] ? $"'{text}" : text;
}
