using Spectre.Console;
using TradingConnectors;

namespace ExampleHost;

/// <summary>Shows a run until its events end: as JSON Lines, as a live view in a terminal, or as plain lines when piped.</summary>
internal static class Display
{
    public static async Task ShowAsync(Connector connector, string pair, EventSubscription events, bool json)
    {
        if (json)
        {
            await foreach (var next in events)
            {
                Console.WriteLine(next.ToJson());
            }

            return;
        }

        var tally = new Tally();
        if (!Console.IsOutputRedirected && AnsiConsole.Profile.Capabilities.Ansi)
        {
            await new LiveView(connector, pair, tally).ShowAsync(events);
        }
        else
        {
            await PrintLinesAsync(connector, pair, events, tally);
        }

        Console.WriteLine();
        Console.WriteLine(string.Join(Environment.NewLine, Wording.Summary(connector, pair, tally)));
    }

    private static async Task PrintLinesAsync(Connector connector, string pair, EventSubscription events, Tally tally)
    {
        await foreach (var next in events)
        {
            tally.Mark = connector.GetOrderBook(pair)?.MidPrice ?? tally.Mark;
            tally.Add(next);
            if (Wording.Line(next) is { } line)
            {
                Console.WriteLine(line);
            }
        }
    }
}
