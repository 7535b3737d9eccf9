using System.Text.Json;

namespace TradingConnectors.Engine;

/// <summary>Writes version 1 of saved state. Integers are exact JSON numbers, and enums have the chain's numbers.</summary>
internal sealed class SnapshotWriter(Utf8JsonWriter json)
{
    public void Write(Snapshot snapshot)
    {
        var genesis = snapshot.Genesis;
        json.WriteStartObject();
        json.WriteNumber("height", genesis.Height.Value);
        json.WriteNumber("time", genesis.Time.Seconds);
        json.WriteObject("rules", genesis, WriteRules);
        json.WriteExact("feesCollected", snapshot.Fees);
        json.WriteExact("insuranceFund", genesis.InsuranceFund);
        json.WriteExact("fundingPool", snapshot.FundingPool);
        json.WriteNumber("withdrawalsOpenAt", snapshot.WithdrawalsOpenAt.Value);
        json.WriteObjects("markets", genesis.Markets.Zip(snapshot.Markets), each => WriteMarket(each.First, each.Second));
        json.WriteObjects("subaccounts", genesis.Subaccounts, WriteSubaccount);
        json.WriteObjects("orders", snapshot.Orders, WriteStored);
        json.WriteObjects("fillAmounts", snapshot.FillAmounts, WriteFillAmount);
        json.WriteEndObject();
    }

    private void WriteRules(Genesis rules)
    {
        json.WriteNumber("makerPpm", rules.Fees.MakerPpm);
        json.WriteNumber("takerPpm", rules.Fees.TakerPpm);
        json.WriteObjects("equityTiers", rules.Limits.EquityTiers, tier =>
        {
            json.WriteExact("netCollateral", tier.NetCollateral);
            json.WriteNumber("limit", tier.Limit);
        });
        json.WriteObjects("shortTermRate", rules.Limits.ShortTermRate, WriteRateRule);
        json.WriteObjects("statefulRate", rules.Limits.StatefulRate, WriteRateRule);
        json.WriteObject("funding", rules.Funding, funding =>
        {
            json.WriteNumber("rateClampFactor", funding.RateClampFactor);
            json.WriteNumber("voteClampFactor", funding.VoteClampFactor);
        });
        json.WriteObject("liquidation", rules.Liquidation, WriteLiquidation);
    }

    private void WriteRateRule(RateRule rule)
    {
        json.WriteNumber("blocks", rule.Blocks);
        json.WriteNumber("limit", rule.Limit);
    }

    private void WriteLiquidation(LiquidationSettings settings)
    {
        json.WriteNumber("maxFeePpm", settings.MaxFeePpm);
        json.WriteNumber("bankruptcyAdjustmentPpm", settings.BankruptcyAdjustmentPpm);
        json.WriteNumber("spreadToMaintenanceMarginPpm", settings.SpreadToMaintenanceMarginPpm);
        json.WriteNumber("maxPositionPortionPpm", settings.MaxPositionPortionPpm);
        json.WriteNumber("minNotional", settings.MinNotional);
        json.WriteNumber("maxNotional", settings.MaxNotional);
        json.WriteNumber("maxInsuranceLoss", settings.MaxInsuranceLoss);
    }

    private void WriteMarket(MarketSpec spec, MarketSnapshot market)
    {
        json.WriteNumber("id", spec.Id.Value);
        json.WriteNumber("atomicResolution", spec.AtomicResolution);
        json.WriteNumber("quantumConversionExponent", spec.QuantumConversionExponent);
        json.WriteNumber("stepBaseQuantums", spec.Step.Value);
        json.WriteNumber("subticksPerTick", spec.Tick.Value);
        json.WriteNumber("priceExponent", spec.PriceExponent);
        json.WriteNumber("initialOraclePrice", spec.InitialOraclePrice);
        json.WriteNumber("initialMarginPpm", spec.InitialMarginPpm);
        json.WriteNumber("maintenanceFractionPpm", spec.MaintenanceFractionPpm);
        json.WriteNumber("initialStatus", (int)spec.InitialStatus);
        json.WriteNumber("minPriceChangePpm", spec.MinPriceChangePpm);
        json.WriteNumber("defaultFundingPpm", spec.DefaultFundingPpm);
        json.WriteNumber("impactNotional", spec.ImpactNotional);
        json.WriteNumber("status", (int)market.Status);
        json.WriteNumber("oraclePrice", market.OraclePrice);
        json.WriteObject("funding", market.Funding, WriteFunding);
    }

    private void WriteFunding(MarketFunding funding)
    {
        json.WriteExact("index", funding.Index);
        json.WriteNumber("ratePpm", funding.RatePpm);
        json.WriteStartArray("samples");
        funding.Samples.ForEach(json.WriteNumberValue);
        json.WriteEndArray();
        json.WriteObjects("votes", funding.Votes, vote =>
        {
            json.WriteNumber("premiumPpm", vote.Key);
            json.WriteNumber("blocks", vote.Value);
        });
    }

    private void WriteSubaccount(GenesisSubaccount subaccount)
    {
        WriteId(subaccount.Id);
        json.WriteExact("usdc", subaccount.Usdc);
        json.WriteUnlessZero("unsettledFunding", subaccount.UnsettledFunding);
        json.WriteObjects("positions", subaccount.Positions, position =>
        {
            json.WriteNumber("market", position.Key.Value);
            json.WriteExact("quantums", position.Value);
        });
    }

    private void WriteStored(StoredOrder stored)
    {
        WriteOrder(stored.Order);
        json.WriteUnlessZero("filled", stored.Filled.Value);
        json.WriteIfSet("untriggered", stored.IsUntriggered);
        json.WriteObject("progress", stored.Twap, progress =>
        {
            json.WriteNumber("remainingLegs", progress.RemainingLegs);
            json.WriteNumber("remainingQuantums", progress.RemainingQuantums.Value);
            json.WriteNumber("nextLegAt", progress.NextLegAt.Seconds);
        });
    }

    private void WriteOrder(Order order)
    {
        WriteId(order.Id);
        json.WriteNumber("side", (int)order.Side);
        json.WriteNumber("quantums", order.Size.Value);
        json.WriteNumber("subticks", order.Price.Value);
        json.WriteNumber("goodTilBlockTime", order.GoodTilBlockTime.Seconds);
        json.WriteUnlessZero("goodTilBlock", order.GoodTilBlock.Value);
        json.WriteUnlessZero("timeInForce", (int)order.TimeInForce);
        json.WriteIfSet("reduceOnly", order.ReduceOnly);
        json.WriteUnlessZero("condition", (int)order.Condition);
        json.WriteUnlessZero("triggerSubticks", order.Trigger.Value);
        json.WriteUnlessZero("clientMetadata", (long)order.ClientMetadata);
        json.WriteObject("twap", order.Twap, twap =>
        {
            json.WriteNumber("duration", twap.Duration);
            json.WriteNumber("interval", twap.Interval);
            json.WriteNumber("priceTolerancePpm", twap.PriceTolerancePpm);
        });
        json.WriteObject("builder", order.Builder, builder =>
        {
            json.WriteString("address", builder.Address);
            json.WriteNumber("feePpm", builder.FeePpm);
        });
        json.WriteObject("router", order.Router, router => json.WriteString("address", router));
    }

    private void WriteFillAmount(FillAmount amount)
    {
        WriteId(amount.Id);
        json.WriteNumber("filled", amount.Filled.Value);
        json.WriteNumber("until", amount.Until.Value);
    }

    private void WriteId(OrderId id)
    {
        WriteId(id.Subaccount);
        json.WriteNumber("clientId", id.ClientId);
        json.WriteNumber("kind", (int)id.Kind);
        json.WriteNumber("market", id.Market.Value);
    }

    private void WriteId(SubaccountId id)
    {
        json.WriteString("owner", id.Owner);
        json.WriteNumber("number", id.Number);
    }
}
