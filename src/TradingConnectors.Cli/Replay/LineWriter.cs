using System.Buffers;
using System.Globalization;
using System.Text.Encodings.Web;
using System.Text.Json;
using TradingConnectors.Engine;

namespace TradingConnectors.Cli;

/// <summary>Describes the state after a step as one line of JSON.</summary>
internal sealed class LineWriter : IDisposable
{
    private readonly ArrayBufferWriter<byte> _line = new();
    private readonly Utf8JsonWriter _json;
    private readonly Scenario _scenario;
    private readonly ScenarioPlayer _player;
    private readonly OrderEntries _orders;
    private readonly (MarketId Id, string Key)[] _markets;

    public LineWriter(Scenario scenario, ScenarioPlayer player)
    {
        // This encoder leaves letters of all scripts readable, and still escapes control characters and line separators.
        _json = new(_line, new() { Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping, SkipValidation = true });
        _scenario = scenario;
        _player = player;
        _orders = new(player);
        _markets = [.. scenario.Genesis.Markets.Select(market => (market.Id, market.Id.Value.ToString(CultureInfo.InvariantCulture)))];
    }

    /// <summary>The line with its line feed, which is valid until the next call.</summary>
    public ReadOnlyMemory<byte> Write(int step, ChainError? refusal)
    {
        _line.ResetWrittenCount();
        _json.Reset();
        _json.WriteStartObject();
        _json.WriteNumber("step", step);
        _json.WriteString("result", refusal?.Name ?? "ok");
        _json.WriteNumber("height", _player.Engine.Height.Value);
        _json.WriteNumber("time", _player.Engine.Time.Seconds);
        WriteFailed();
        _orders.Write(_json);
        WriteSubaccounts();
        WriteBooks();
        _json.WriteEndObject();
        _json.Flush();
        _line.Write("\n"u8);
        return _line.WrittenMemory;
    }

    public void Dispose() => _json.Dispose();

    private void WriteFailed()
    {
        _json.WriteStartArray("failed");
        foreach (var error in _player.Failed)
        {
            _json.WriteStringValue(error.Name);
        }

        _json.WriteEndArray();
    }

    private void WriteSubaccounts()
    {
        _json.WriteStartObject("subaccounts");
        foreach (var (subaccount, name) in _scenario.SubaccountNames)
        {
            _json.WriteStartObject(name);
            WriteAmount("usdc", _player.Engine.GetUsdc(subaccount));
            _json.WriteStartObject("positions");
            foreach (var (market, key) in _markets)
            {
                WriteAmount(key, _player.Engine.GetPosition(subaccount, market));
            }

            _json.WriteEndObject();
            _json.WriteEndObject();
        }

        _json.WriteEndObject();
    }

    private void WriteAmount(string key, ExactInt amount)
    {
        _json.WritePropertyName(key);
        _json.WriteRawValue(amount.ToString(), skipInputValidation: true);
    }

    private void WriteBooks()
    {
        _json.WriteStartObject("books");
        foreach (var (market, key) in _markets)
        {
            _json.WriteStartObject(key);
            WriteLevels("bids", market, OrderSide.Buy);
            WriteLevels("asks", market, OrderSide.Sell);
            _json.WriteEndObject();
        }

        _json.WriteEndObject();
    }

    private void WriteLevels(string key, MarketId market, OrderSide side)
    {
        _json.WriteStartArray(key);
        foreach (var level in _player.Engine.GetLevels(market, side, int.MaxValue))
        {
            _json.WriteStartArray();
            _json.WriteNumberValue(level.Price.Value);
            _json.WriteRawValue(level.Size.ToString(CultureInfo.InvariantCulture), skipInputValidation: true);
            _json.WriteEndArray();
        }

        _json.WriteEndArray();
    }
}
