using System.Text.Json.Nodes;
using TradingConnectors.Testing;

namespace TradingConnectors.Dydx.Tests;

[Trait("Category", "Vectors")]
public sealed class IdVectorTests
{
    public static TheoryData<string> Lines => [.. SharedData.Vectors("dydx-ids.jsonl").Distinct()];

    [Theory]
    [MemberData(nameof(Lines))]
    public void An_id_is_the_one_that_the_indexer_gives(string json)
    {
        var line = JsonNode.Parse(json)!;

        var id = (string?)line["kind"] switch
        {
            "subaccount" => Subaccount(line),
            "order" => IndexerIds.Order(Subaccount(line), (uint)line["client_id"]!, (uint)line["clob_pair_id"]!, (uint)line["order_flags"]!),
            _ => IndexerIds.Fill(
                IndexerIds.Event((uint)line["block_height"]!, (int)line["transaction_index"]!, (uint)line["event_index"]!),
                isTaker: (string?)line["liquidity"] == "TAKER"),
        };

        Assert.Equal((string?)line["expected"], id);
    }

    private static string Subaccount(JsonNode line) => IndexerIds.Subaccount((string)line["address"]!, (uint)line["subaccount_number"]!);
}
