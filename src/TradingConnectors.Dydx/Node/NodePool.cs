using Microsoft.Extensions.Logging;
using TradingConnectors.Transport;

namespace TradingConnectors.Dydx;

/// <summary>
/// Makes calls on the venue's nodes, within their allowances. It stays with one node until that fails, because each node has a
/// mempool of its own and counts sequences by it. It is thread-safe.
/// </summary>
internal sealed class NodePool(VenueSettings settings, Action<TimeSpan> waited, ILogger logger) : IDisposable
{
    private readonly Member[] _members = [.. settings.Endpoints.Nodes.Select(url => new Member(new NodeClient(url), new CallAllowance(url, settings, waited, logger)))];
    private int _current;

    public int Count => _members.Length;

    /// <summary>The node that is called first now.</summary>
    public string Host => Current.Client.Host;

    private Member Current => _members[Volatile.Read(ref _current)];

    /// <summary>Begins with the node that an earlier pool had come to, so that a start is not tried on a dead one again and again.</summary>
    public void ContinueFrom(NodePool earlier) => Volatile.Write(ref _current, Volatile.Read(ref earlier._current));

    /// <summary>Asks one node after another until one answers.</summary>
    public Task<T> ReadAsync<T>(NodeCall call, Func<NodeClient, Task<T>> read, CancellationToken cancellationToken) =>
        CallInTurnAsync(call, read, mayTryAnother: () => true, cancellationToken);

    /// <summary>
    /// Signs once a node has room, and sends to that node alone: another's refusal would say nothing of the copy that the first
    /// may have taken. After a failure the next broadcast goes to the next node.
    /// </summary>
    /// <returns>The verdict, or null if <paramref name="sign"/> gave nothing to send.</returns>
    public Task<Verdict?> BroadcastAsync(NodeCall call, Func<SignedTransaction?> sign, CancellationToken cancellationToken)
    {
        var isSigned = false;
        return CallInTurnAsync(call, SignAndSendAsync, mayTryAnother: () => !isSigned, cancellationToken);

        async Task<Verdict?> SignAndSendAsync(NodeClient node)
        {
            isSigned = true;
            if (sign() is not { } transaction)
            {
                return null;
            }

            var verdict = await node.BroadcastAsync(transaction, cancellationToken).ConfigureAwait(false);
            if (verdict.IsTooEarly)
            {
                Leave(node, $"The node at {node.Host} is behind the chain ({verdict}).");
            }

            return verdict;
        }
    }

    /// <inheritdoc cref="CallAllowance.UntilRoomAsync"/>
    public ValueTask UntilRoomAsync(NodeCall call, CancellationToken cancellationToken) => Current.Allowance.UntilRoomAsync(call, cancellationToken);

    /// <summary>Moves on to the next node, unless that has happened since this one was called.</summary>
    public void Leave(NodeClient node, string cause)
    {
        var index = Array.FindIndex(_members, member => member.Client == node);
        var next = (index + 1) % Count;
        if (next != index && Interlocked.CompareExchange(ref _current, next, index) == index)
        {
            logger.NodeChanged(_members[next].Client.Host, cause);
        }
    }

    /// <summary>Goes back to the first node if it answers again and has reached a height.</summary>
    public async Task ReturnToFirstAsync(uint height, CancellationToken cancellationToken)
    {
        var first = _members[0];
        if (Current != first && (await CallAsync(first, NodeCall.Poll, node => node.GetHeightAsync(cancellationToken), cancellationToken).ConfigureAwait(false)).Height >= height)
        {
            Volatile.Write(ref _current, 0);
            logger.NodeChanged(first.Client.Host, "It is the first choice, and works again.");
        }
    }

    public void Dispose() => Array.ForEach(_members, member => member.Client.Dispose());

    private async Task<T> CallInTurnAsync<T>(NodeCall call, Func<NodeClient, Task<T>> ask, Func<bool> mayTryAnother, CancellationToken cancellationToken)
    {
        var first = Volatile.Read(ref _current);
        List<Member> order = [.. _members[first..], .. _members[..first]];
        if (call.IsExit && order.Find(member => member.Allowance.HasRoomForExit) is { } withRoom)
        {
            order.Remove(withRoom);
            order.Insert(0, withRoom);
        }

        for (var index = 0; ; index++)
        {
            try
            {
                return await CallAsync(order[index], call, ask, cancellationToken).ConfigureAwait(false);
            }
            catch (IOException failure) when (failure is not NoRoomException && index < Count - 1 && mayTryAnother())
            {
                logger.WillRetry("call a node", failure.Message);
            }
        }
    }

    private async Task<T> CallAsync<T>(Member member, NodeCall call, Func<NodeClient, Task<T>> ask, CancellationToken cancellationToken)
    {
        if (!member.IsOnChain)
        {
            var header = await CallOnceAsync(member, call with { IsOptional = false }, node => node.GetLatestBlockAsync(cancellationToken), cancellationToken).ConfigureAwait(false);
            RequireChain(member, header.ChainId);
        }

        return await CallOnceAsync(member, call, ask, cancellationToken).ConfigureAwait(false);
    }

    private async Task<T> CallOnceAsync<T>(Member member, NodeCall call, Func<NodeClient, Task<T>> ask, CancellationToken cancellationToken)
    {
        await member.Allowance.SpendAsync(call, cancellationToken).ConfigureAwait(false);

        // A caller may stop waiting and try again before the cancellation has ended this call.
        using var timeout = call.IsOptional ? default : cancellationToken.Register(() => Leave(member.Client, $"The node at {member.Client.Host} did not answer in time."));
        try
        {
            var answer = await ask(member.Client).ConfigureAwait(false);
            member.Allowance.NoteServed();
            return answer;
        }
        catch (IOException failure) when (NodeClient.IsRateLimit(failure))
        {
            member.Allowance.NoteRefused();
            Leave(member.Client, failure.Message);
            throw;
        }
        catch (Exception failure) when (!call.IsOptional)
        {
            Leave(member.Client, failure.Message);
            throw;
        }
    }

    // By another chain's heights, every order would be signed wrongly. Only the first node can fail a start for that.
    private void RequireChain(Member member, string chainId)
    {
        member.IsOnChain = chainId == settings.Endpoints.ChainId;
        if (!member.IsOnChain)
        {
            var fault = $"The node at {member.Client.Host} is on the chain '{Causes.Quote(chainId)}', but DydxOptions.Network asks for {settings.Endpoints.ChainId}.";
            Leave(member.Client, fault);
            throw member == _members[0] ? new VenueSetupException(fault) : new IOException(fault);
        }
    }

    private sealed class Member(NodeClient client, CallAllowance allowance)
    {
        public NodeClient Client => client;

        public CallAllowance Allowance => allowance;

        public bool IsOnChain { get; set; }
    }
}
