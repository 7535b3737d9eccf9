using System.Globalization;
using System.Text.Json.Nodes;
using TradingConnectors.Testing;
using static TradingConnectors.Dydx.Tests.VectorMessages;

namespace TradingConnectors.Dydx.Tests;

[Trait("Category", "Vectors")]
public sealed class UnitVectorTests
{
    public static TheoryData<string> Lines => [.. SharedData.Vectors("dydx-units.jsonl").Distinct()];

    [Theory]
    [MemberData(nameof(Lines))]
    public void A_price_and_a_size_convert_to_the_units_of_the_chain_and_back(string json)
    {
        var line = JsonNode.Parse(json)!;
        var expected = line["expected"]!;
        var units = new MarketUnits(
            (int)line["atomic_resolution"]!,
            (int)line["quantum_conversion_exponent"]!,
            Number(line["step_base_quantums"]),
            Number(line["subticks_per_tick"]));

        var subticks = units.Subticks(Decimal(line["price"]));
        var quantums = units.Quantums(Decimal(line["size"]));

        Assert.Equal((Decimal(line["tick_size"]), Decimal(line["step_size"])), (units.Tick, units.Step));
        Assert.Equal((Number(expected["subticks"]), Number(expected["quantums"])), (subticks, quantums));
        Assert.Equal((Decimal(expected["price_back"]), Decimal(expected["size_back"])), (units.Price(subticks), units.Size(quantums)));
    }

    private static decimal Decimal(JsonNode? node) => decimal.Parse((string)node!, NumberStyles.Float, CultureInfo.InvariantCulture);
}
