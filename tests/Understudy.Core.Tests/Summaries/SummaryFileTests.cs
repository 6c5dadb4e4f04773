using System.Buffers.Binary;
using System.IO.Hashing;
using Understudy.Core.Tests.Constraints;
using Understudy.Core.Tests.Pipeline;
using Understudy.Core.Tests.Solvers;
using Understudy.Primitives;

namespace Understudy.Core.Tests.Summaries;

public class SummaryFileTests
{
    public static TheoryData<int> Seeds => [.. Enumerable.Range(0, Sample.Kinds.Length)];

    [Theory]
    [MemberData(nameof(Seeds))]
    public void Load_OfWhatWasSaved_AnswersAndSavesTheSame(int seed)
    {
        var summary = Small(seed);
        using var stream = new MemoryStream();
        summary.Save(stream);
        stream.Position = 0;

        var loaded = Summary.Load(stream);

        Assert.Equal(summary.Select(["1", "2"]).ToJson(), loaded.Select(["1", "2"]).ToJson());
        Assert.Equal(stream.ToArray(), loaded.ToBytes().ToArray());
    }

    [Fact]
    public void Load_OfEveryCutAndEveryAlteredByte_IsRefused()
    {
        var bytes = Small(0).ToBytes().ToArray();
        for (var at = 1; at < bytes.Length; at++)
        {
            byte[] altered = [.. bytes];
            altered[at - 1] ^= 0x10;

            Assert.Contains(
                "damaged",
                Assert.Throws<InvalidInputException>(() => Summary.FromBytes(bytes.AsMemory(0, at))).Message,
                StringComparison.Ordinal
            );
            Assert.Contains(
                "damaged",
                Assert.Throws<InvalidInputException>(() => Summary.FromBytes(altered)).Message,
                StringComparison.Ordinal
            );
        }
    }

    [Fact]
    public void Load_OfALaterFormat_AsksForAnUpdate()
    {
        var bytes = Small(0).ToBytes().ToArray();
        bytes[12] = 3;

        Assert.Contains(
            "format 3",
            Assert.Throws<InvalidInputException>(() => Summary.FromBytes(Resealed(bytes))).Message,
            StringComparison.Ordinal
        );
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public void Load_OfMutationsUnderAGoodChecksum_GivesAClearErrorOrAnAnswer(int seed)
    {
        var (random, original, refused, answered) = (new Random(seed), Small(seed).ToBytes().ToArray(), 0, 0);
        for (var trial = 0; trial < 1500; trial++)
        {
            var bytes = Resealed(Mutated(original, random));
            var allocated = GC.GetAllocatedBytesForCurrentThread();
            try
            {
                // A number that was altered can make a bound false.
                var summary = Summary.FromBytes(bytes).With(new PlanLimits { IsStrict = false });
                Assert.StartsWith(
                    "{",
                    summary.Erase(summary.Select().Ids().Take(1)).Select(["2"]).ToJson(),
                    StringComparison.Ordinal
                );
                answered++;
            }
            catch (InvalidInputException)
            {
                refused++;
            }

            Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - allocated, 0, 32 << 20);
        }

        Assert.True(refused > 100 && answered > 100, $"{refused} refused, {answered} answered");
    }

    private static Summary Small(int seed)
    {
        var sample = Sample.Random(Sample.Kinds[seed], RandomConstraint.Kinds[(seed + (seed / 4)) % 4], 24, 3, seed);
        var algorithm =
            (Algorithm)(seed % 4) is var wanted && wanted == Algorithm.Exchange && !sample.IsMonotone
                ? Algorithm.Streaming
                : wanted;
        return Data.Summarize(sample.Block, sample.Recipe with { Algorithm = algorithm, Deletions = 1, Seed = seed });
    }

    private static byte[] Mutated(byte[] original, Random random)
    {
        byte[] bytes = [.. original];
        var at = random.Next(16, bytes.Length - 16);
        switch (random.Next(5))
        {
            case 0:
                bytes[at] ^= (byte)(1 << random.Next(8));
                return bytes;
            case 1:
                BinaryPrimitives.WriteInt32LittleEndian(
                    bytes.AsSpan(at),
                    random.GetItems([0, 1, 2, -1, int.MaxValue, int.MinValue, 1 << 19], 1)[0]
                );
                return bytes;
            case 2:
                BinaryPrimitives.WriteDoubleLittleEndian(
                    bytes.AsSpan(at),
                    random.GetItems([double.NaN, double.PositiveInfinity, -1, 1e308, 1e-320], 1)[0]
                );
                return bytes;
            case 3:
                bytes[at] += (byte)random.Next(-2, 3);
                return bytes;
            default:
                return [.. bytes[..at], .. bytes[(at + random.Next(-8, 9))..]];
        }
    }

    private static byte[] Resealed(byte[] bytes)
    {
        BinaryPrimitives.WriteUInt64LittleEndian(bytes.AsSpan(^8), XxHash3.HashToUInt64(bytes.AsSpan(..^8)));
        return bytes;
    }
}
