using System.Buffers;
using System.Text.Json;
using TradingConnectors.Engine;

namespace TradingConnectors.Cli;

/// <summary>Writes a line's <c>orders</c>. Every line repeats every label, so an entry's text is kept until it changes.</summary>
internal sealed class OrderEntries(ScenarioPlayer player)
{
    private readonly List<Entry> _entries = [];

    public void Write(Utf8JsonWriter json)
    {
        var histories = player.Histories;
        json.WriteStartObject("orders");
        for (var index = 0; index < histories.Count; index++)
        {
            if (index == _entries.Count)
            {
                _entries.Add(new(JsonEncodedText.Encode(histories[index].Label, json.Options.Encoder)));
            }

            json.WritePropertyName(_entries[index].Label);
            json.WriteRawValue(_entries[index].GetText(Describe(histories[index])), skipInputValidation: true);
        }

        json.WriteEndObject();
    }

    private static byte[] Render(State state)
    {
        var text = new ArrayBufferWriter<byte>();
        using var json = new Utf8JsonWriter(text);
        json.WriteStartObject();
        json.WriteString("status", JsonNamingPolicy.CamelCase.ConvertName(state.Status.ToString()));
        json.WriteString("reason", state.Reason is { } reason ? JsonNamingPolicy.SnakeCaseUpper.ConvertName(reason.ToString()) : null);
        json.WriteNumber("filled", state.Filled.Value);
        json.WriteBoolean("stored", state.IsStored);
        WriteTwap(json, state.Twap);
        json.WriteEndObject();
        json.Flush();
        return text.WrittenSpan.ToArray();
    }

    private static void WriteTwap(Utf8JsonWriter json, TwapProgress? twap)
    {
        if (twap is null)
        {
            json.WriteNull("twap");
            return;
        }

        json.WriteStartObject("twap");
        json.WriteNumber("remainingLegs", twap.RemainingLegs);
        json.WriteNumber("remainingQuantums", twap.RemainingQuantums.Value);
        WriteSuborder(json, twap.Suborder);
        json.WriteEndObject();
    }

    private static void WriteSuborder(Utf8JsonWriter json, Order? suborder)
    {
        if (suborder is null)
        {
            json.WriteNull("suborder");
            return;
        }

        json.WriteStartObject("suborder");
        json.WriteNumber("quantums", suborder.Size.Value);
        json.WriteNumber("subticks", suborder.Price.Value);
        json.WriteNumber("goodTilBlockTime", suborder.GoodTilBlockTime.Seconds);
        json.WriteEndObject();
    }

    private State Describe(OrderHistory history)
    {
        var twap = history is { IsStored: true, Order.Id.Kind: OrderKind.Twap } ? player.Engine.FindStored(history.Order.Id)!.Twap : null;
        return new(history.Status, history.Reason, history.Filled, history.IsStored, twap);
    }

    private readonly record struct State(OrderStatus Status, RemovalReason? Reason, Quantums Filled, bool IsStored, TwapProgress? Twap);

    private sealed class Entry(JsonEncodedText label)
    {
        private State _state;
        private byte[]? _text;

        public JsonEncodedText Label => label;

        public byte[] GetText(State state)
        {
            if (_text is null || state != _state)
            {
                _state = state;
                _text = Render(state);
            }

            return _text;
        }
    }
}
