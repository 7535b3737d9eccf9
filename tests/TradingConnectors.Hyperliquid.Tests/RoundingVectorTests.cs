using System.Buffers;
using System.Globalization;
using System.Text.Json.Nodes;
using MessagePack;
using TradingConnectors.Testing;

namespace TradingConnectors.Hyperliquid.Tests;

[Trait("Category", "Vectors")]
public sealed class RoundingVectorTests
{
    public static TheoryData<string> Lines => [.. SharedData.Vectors("hyperliquid-rounding.jsonl").Distinct()];

    [Theory]
    [MemberData(nameof(Lines))]
    public void A_value_is_rounded_and_spelt_as_the_exchange_requires(string json)
    {
        var line = JsonNode.Parse(json)!;
        var sizeDecimals = (int)line["szDecimals"]!;
        var rule = (string?)line["market"] == "perp" ? TickRules.Perpetual("A-USD", sizeDecimals) : TickRules.Spot("A/USDC", sizeDecimals);
        var value = decimal.Parse((string)line["value"]!, NumberStyles.Float, CultureInfo.InvariantCulture);
        var isPrice = (string?)line["kind"] == "price";

        var down = isPrice ? rule.RoundPrice(value, Side.Buy) : rule.RoundAmount(value);
        var isValid = value > 0 && down == value;

        // An amount is never rounded up, so the valid one above it is a step further.
        var up = isPrice ? rule.RoundPrice(value, Side.Sell) : isValid || value <= 0 ? down : down + rule.AmountStep;

        Assert.Equal((bool)line["valid"]!, isValid);
        Assert.Equal((string?)line["wire"], isValid ? Spell(value) : null);
        Assert.Equal((string?)line["down"], down > 0 ? Spell(down) : null);
        Assert.Equal((string?)line["up"], up > 0 ? Spell(up) : null);
    }

    private static string? Spell(decimal value)
    {
        var buffer = new ArrayBufferWriter<byte>();
        var writer = new MessagePackWriter(buffer);
        WireDecimal.Write(ref writer, value);
        writer.Flush();
        return new MessagePackReader(buffer.WrittenMemory).ReadString();
    }
}
