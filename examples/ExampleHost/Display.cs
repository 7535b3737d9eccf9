using System.Collections.Concurrent;
using Spectre.Console;
using TradingConnectors;

namespace ExampleHost;

/// <summary>Shows a run until its events end: as JSON Lines, as a live view in a terminal, or as plain lines when piped.</summary>
internal sealed class Display
{
    public static readonly TimeSpan Frame = TimeSpan.FromMilliseconds(100);

    private readonly Connector _connector;
    private readonly string _pair;
    private readonly bool _isJson;
    private readonly LiveView? _view;
    private readonly Tally _tally = new();
    private readonly ConcurrentQueue<string> _unprinted = new();
    private volatile string? _lastWord;

    public Display(Connector connector, string pair, bool isJson)
    {
        _connector = connector;
        _pair = pair;
        _isJson = isJson;
        _view = !isJson && !Console.IsOutputRedirected && AnsiConsole.Profile.Capabilities.Ansi ? new LiveView(connector, pair, _tally) : null;
    }

    public Task ShowAsync(EventSubscription events) => _isJson ? PrintJsonAsync(events) : _view?.ShowAsync(events) ?? PrintLinesAsync(events);

    /// <summary>Shows the strategy's own line. The last one also heads the summary.</summary>
    public void Say(string line)
    {
        _lastWord = Wording.Printable(line);
        ShowStatus(line);
        if (_view is null && !_isJson)
        {
            _unprinted.Enqueue(_lastWord);
        }
    }

    /// <summary>Shows the strategy's own line in the live view only.</summary>
    public void ShowStatus(string line) => _view?.Status = Wording.Printable(line);

    public void ShowSummary()
    {
        if (!_isJson)
        {
            string?[] lines = ["", _lastWord, .. Wording.Summary(_connector, _pair, _tally)];
            Console.WriteLine(string.Join(Environment.NewLine, lines.OfType<string>()));
        }
    }

    private static async Task PrintJsonAsync(EventSubscription events)
    {
        await foreach (var next in events)
        {
            Console.WriteLine(next.ToJson());
        }
    }

    // The strategy's lines wait for the next frame, so that they follow the events that prompted them.
    private async Task PrintLinesAsync(EventSubscription events)
    {
        var reading = PrintEventsAsync(events);
        while (await Task.WhenAny(reading, Task.Delay(Frame)) != reading)
        {
            while (_unprinted.TryDequeue(out var line))
            {
                Console.WriteLine(line);
            }
        }

        await reading;
    }

    private async Task PrintEventsAsync(EventSubscription events)
    {
        await foreach (var next in events)
        {
            _tally.Mark = _connector.GetOrderBook(_pair)?.MidPrice ?? _tally.Mark;
            _tally.Add(next);
            if (Wording.Line(next) is { } line)
            {
                Console.WriteLine(line);
            }
        }
    }
}
