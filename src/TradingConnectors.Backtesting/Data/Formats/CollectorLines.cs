using System.Text.Json;

namespace TradingConnectors.Backtesting;

/// <summary>The files of hftbacktest's collector: on each line a receive time in nanoseconds, a space, and a frame.</summary>
internal sealed class CollectorLines(FileReading reading)
{
    // The collector stamps frames and snapshots on separate tasks, so neighbours can be slightly out of order.
    private static readonly TimeSpan Jitter = TimeSpan.FromMilliseconds(10);

    private HyperliquidFrames? _hyperliquid;
    private BinanceFrames? _binance;
    private DateTimeOffset _lastTime;

    public static FileFormat Format { get; } = new("hftbacktest-collector", reading => JsonLines.Read(reading, new CollectorLines(reading).ReadLine));

    private void ReadLine(ReadOnlyMemory<char> line, List<MarketEvent> events)
    {
        var space = line.Span.IndexOf(' ');
        if (space < 0 || Epochs.FromDigits(line.Span[..space]) is not { } time)
        {
            throw new FormatException($"{MessageText.Quote(line.Span)} is not a receive time followed by a frame; the file may be truncated");
        }

        _lastTime = reading.InOrder(time < _lastTime && _lastTime - time <= Jitter ? _lastTime : time);
        using var json = JsonLines.Parse(line[(space + 1)..]);
        ReadFrame(json.RootElement, events);
    }

    private void ReadFrame(JsonElement frame, List<MarketEvent> events)
    {
        if (_binance is null && frame.Optional("channel") is not null)
        {
            _hyperliquid ??= new HyperliquidFrames(reading);
            _hyperliquid.ReadFrame(frame, _lastTime, events);
        }
        else if (_hyperliquid is null && BinanceFrames.IsFrame(frame))
        {
            _binance ??= new BinanceFrames(reading);
            _binance.ReadFrame(frame, _lastTime, events);
        }
        else
        {
            throw new FormatException("the frame is not from the file's exchange, or that is neither Hyperliquid nor Binance");
        }
    }
}
