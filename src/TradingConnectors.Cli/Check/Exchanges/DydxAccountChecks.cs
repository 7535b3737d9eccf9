using System.Net;
using System.Text;
using System.Text.Json;
using Grpc.Net.Client;
using TradingConnectors.Dydx;
using TradingConnectors.Dydx.Protos.AccountPlus;
using TradingConnectors.Transport;

namespace TradingConnectors.Cli;

/// <summary>What a key may do on dYdX, and how its account is split into subaccounts.</summary>
internal sealed class DydxAccountChecks(NodeClient node, JsonApi indexer, Dydx.VenueSettings settings, bool isSandbox)
{
    private const int FirstIsolatedSubaccount = 128;
    private const string AdviceOnKey = "Use a permissioned key that may only place and cancel orders, through DYDX_PRIVATE_KEY, DYDX_ACCOUNT_ADDRESS and DYDX_AUTHENTICATOR_ID.";

    private string Owner => settings.Subaccount.Owner;

    public async Task<Finding> CheckKeyAsync(CancellationToken token)
    {
        if (await node.GetAccountAsync(Owner, token) is null)
        {
            return Finding.Fail(
                $"The address {Owner} has no account on {settings.Endpoints.ChainId}.",
                "Deposit first, and check the network and that the phrase is the one that dYdX exports, not your wallet's own.");
        }

        if (settings.Authenticator is not { } id)
        {
            return isSandbox
                ? Finding.Pass($"The key is the own key of {Owner}, so it can withdraw. That is harmless on a sandbox; on a real account use a permissioned key.")
                : Finding.Warn($"The key is the own key of {Owner}, so whoever gets it can withdraw the funds.", AdviceOnKey);
        }

        if (await FindAuthenticatorAsync(id, token) is not { } authenticator)
        {
            return Finding.Fail($"The account {Owner} has no authenticator {id}.", "Correct DYDX_AUTHENTICATOR_ID, or register the key with the account's own.");
        }

        var rule = new Rule(authenticator.Type, authenticator.Config.ToByteArray());
        if (!rule.Names(settings.Key.PublicKey.ToByteArray()))
        {
            return Finding.Fail($"The authenticator {id} of {Owner} is for another key.", "Correct DYDX_AUTHENTICATOR_ID or the key.");
        }

        return rule.AllowsOnlyOrders()
            ? Finding.Pass($"The key is a permissioned key of {Owner}: it can trade, and cannot withdraw.")
            : Finding.Warn($"The key is a permissioned key of {Owner}, but is not limited to orders, so it may be able to withdraw.", AdviceOnKey);
    }

    public async Task<Finding> CheckSubaccountsAsync(CancellationToken token)
    {
        const string Fund = "Deposit USDC into it, or set DYDX_SUBACCOUNT to one that has funds.";
        var number = settings.Subaccount.Number;
        List<JsonElement> subaccounts;
        try
        {
            subaccounts = [.. (await indexer.GetAsync($"v4/addresses/{Owner}", token)).Field("subaccounts").Rows()];
        }
        catch (HttpRequestException refusal) when (refusal.StatusCode == HttpStatusCode.Forbidden)
        {
            return Finding.Fail($"The indexer refuses to show the account: {refusal.Message}", "dYdX does not serve every country and address, so a bot cannot trade from here: see its terms of use.");
        }
        catch (HttpRequestException refusal) when (refusal.StatusCode == HttpStatusCode.NotFound)
        {
            subaccounts = [];
        }

        if (!subaccounts.Exists(each => each.Figure("subaccountNumber") == number))
        {
            return Finding.Fail($"The subaccount {number} has never been funded.", Fund);
        }

        var fact = $"The connector trades the subaccount {number}, whose positions share one margin.";
        var isolated = subaccounts
            .Where(each => each.Field("openPerpetualPositions") is { ValueKind: JsonValueKind.Object } positions && positions.GetPropertyCount() > 0)
            .Select(each => each.Figure("subaccountNumber"))
            .Where(other => other >= FirstIsolatedSubaccount && other != number)
            .ToList();
        return isolated.Count == 0
            ? Finding.Pass(fact)
            : Finding.Warn($"{fact} It does not see the isolated positions in {Figures.Count(isolated.Count, "other subaccount")}, such as {isolated[0]}.", "Manage those on dYdX's site, or with a connector for each.");
    }

    // The venue's client reads only the ids of authenticators, and not what they allow.
    private async Task<AccountAuthenticator?> FindAuthenticatorAsync(ulong id, CancellationToken token)
    {
        var url = settings.Endpoints.Node;
        using var channel = GrpcChannel.ForAddress(url, new GrpcChannelOptions { HttpClient = ExchangeHttp.ClientFor(url), DisposeHttpClient = true });
        var reply = await new Query.QueryClient(channel).GetAuthenticatorsAsync(new GetAuthenticatorsRequest { Account = Owner }, cancellationToken: token);
        return reply.AccountAuthenticators.FirstOrDefault(each => each.Id == id);
    }

    /// <summary>An authenticator, or a part of one.</summary>
    private sealed record Rule(string Type, byte[] Config)
    {
        private static readonly string[] OrderMessages = ["/dydxprotocol.clob.MsgPlaceOrder", "/dydxprotocol.clob.MsgCancelOrder", "/dydxprotocol.clob.MsgBatchCancel"];

        public bool Names(byte[] publicKey) => Type == "SignatureVerification" ? Config.SequenceEqual(publicKey) : Parts().Any(part => part.Names(publicKey));

        public bool AllowsOnlyOrders() => Type switch
        {
            "MessageFilter" => Encoding.UTF8.GetString(Config).Split(',').All(OrderMessages.Contains),
            "AllOf" => Parts().Any(part => part.AllowsOnlyOrders()),
            "AnyOf" => Parts().All(part => part.AllowsOnlyOrders()),
            _ => false,
        };

        private IEnumerable<Rule> Parts() => Type is "AllOf" or "AnyOf"
            ? JsonElement.Parse(Config).Rows().Select(part => new Rule(part.Word("type"), Convert.FromBase64String(part.Word("config"))))
            : [];
    }
}
