using System.Buffers.Binary;
using System.IO.Hashing;
using System.Text;
using Understudy.Data.Tests.Formats;
using Understudy.Primitives;

namespace Understudy.Data.Tests;

/// <summary>
/// Seeded mutations of our own files: each gives rows or a refusal, within a cap on memory and time. For a long run,
/// set UNDERSTUDY_FUZZ_TRIALS.
/// </summary>
public class FuzzTests
{
    /// <summary>
    /// All that one reading of a few kilobytes may allocate. The readers' own buffers take a few percent.
    /// </summary>
    private const long MostBytes = 512L << 20;

    /// <summary>Only a loop that never ends comes near it.</summary>
    private static readonly TimeSpan LongestTrial = TimeSpan.FromMinutes(1);

    private static readonly int Trials = int.TryParse(
        Environment.GetEnvironmentVariable("UNDERSTUDY_FUZZ_TRIALS"),
        out var trials
    )
        ? trials
        : 60;

    private static readonly byte[][] Tokens =
    [
        .. "\"|,|;|\t| |\n|\n\n|\r|[|]|{|}|:|-|.|?|#|NaN|null|\\ud800|\uFFFE|猫"
            .Split('|')
            .Concat(["0", "-1", "1e999", "1e18", "2147483647", "99999999999999999999"])
            .Select(Encoding.UTF8.GetBytes),
    ];

    private static readonly int[] Sizes = [0, 1, -1, 255, 65_536, 100_000_000, int.MaxValue, int.MinValue];

    private static readonly Dictionary<string, Func<Sample>> Seeds = new()
    {
        ["notes"] = () =>
            new(
                "Title\n\nid;x;y;v;fp\n;kg;m;;\n"
                    + Sample.Lines(9, row => $"\"r{row}\";{row},5;?;[1 {row}];0101")
                    + "\nTotal;4;;;\nSource: us\n"
            ),
        ["categories"] = () => Sample.Fixture("mixed.csv"),
        ["numbers"] = () => Sample.Fixture("idlast.tsv"),
        ["distances"] = () => new(",a,b,c\na,0,1,2\nb,1,0,3\nc,2,3,0\n"),
        ["half a square"] = () => new(",a,b,c,d\na,-,,,\nb,1,-,,\nc,2,3,-,\nd,4,5,6,-\n"),
        ["units and gaps"] = () =>
            new("price;weight\n" + Sample.Lines(12, row => $"-${row},200.5;{(row % 3 == 0 ? "" : $"{row},5 kg")}")),
        ["places"] = () => new("at;location\n" + Sample.Lines(4, row => $"POINT (8.{row} 50);(50.{row}, 8.5)")),
        ["details"] = () =>
            new("NAME: a b c\nCOORDS\n" + Sample.Lines(9, row => $"{row} 1.5 {row * row}") + "EOF\n", "t.tsp"),
        ["bits"] = () => new("k,fp\n" + Sample.Lines(4, row => $"c{row},{0x9E3779B9 >> row:b32}")),
        ["words"] = () => Sample.Fixture("zh.txt"),
        ["labels"] = () => new("k,tags\na,\"['x', 'y']\"\nb,\"[\"\"z\"\"]\"\nc,[]\n"),
        ["utf-16"] = () => new([0xFF, 0xFE, .. Encoding.Unicode.GetBytes("é,y\n1,2\n3,4\n")]),
        ["gzip"] = () => new(Sample.Gzip("x,y\n1,2\n3,4\n"u8)),
        ["json"] = () => Sample.Json("{'d':[{'id':'a\\n','v':[1,NaN],'o':{'x':1}}, /**/ {'id':'b','v':[3,4]}]}"),
        ["geojson"] = () =>
            Sample.Json(
                "{'type':'Feature','geometry':{'coordinates':[1,2]}}\n{'geometry':{'coordinates':[[1,2],[3,4]]}}"
            ),
        ["edges"] = () => new("# nodes\nfrom\tto\n" + Sample.Lines(8, row => $"{row}\t{row / 2}"), "g.txt"),
        ["word2vec"] = () => Sample.Fixture("quote.vec"),
        ["mtx"] = () => Sample.Fixture("m.mtx"),
        ["mtx array"] = () => new("%%MatrixMarket matrix array real symmetric\n2 2\n1\n2\n3\n", "m.mtx"),
        ["phylip"] = () => new(LookalikeTests.Triangle, "mash.tri"),
        ["fps"] = () => new(LookalikeTests.Fingerprints, "library.fps"),
        ["pandas index"] = () => Sample.Fixture("range_index.parquet"),
        ["times"] = () => Sample.Fixture("time.arrow"),
        ["arff"] = () => new(ArffFormatTests.Plants, "plants.arff"),
        ["libsvm"] = () => new("+1 qid:3 1:0.5 4:-2 # first\n-1 2:1e3\n0\n1,2 3:7 4:1\n", "svm.txt"),
        ["levels"] = () => new(",h,h,w,w\nyear,1,2,1,2\nteam,,,,\n" + Sample.Lines(5, row => $"T{row},1.5,{row},3,4")),
        ["sums"] = () => new("k,a,b\nw,10,1.5\nx,20,2\ny,30,3\nz,45,4\nAll,105,10.5\n"),
        ["r frame"] = () => new("\"a\" \"b\"\n" + Sample.Lines(4, row => $"\"r {row}\" {row} \"x\\\"\""), "r.txt"),
        ["baskets"] = () => new(BasketsTests.Shopping),
        ["npy"] = () => NpyFormatTests.Npy<float>("<f4", "2, 2", [1, 2, 3, 4], byColumn: true),
        ["npz"] = MatrixFormatTests.Arrays,
        ["sparse npz"] = () => MatrixFormatTests.Sparse("csr"),
        ["fvecs"] = MatrixFormatTests.Fvecs,
        ["arrow"] = () => ArrowFormatTests.Items(isFile: true),
        ["arrow stream"] = () => ArrowFormatTests.Items(isFile: false),
        ["parquet"] = () => Sample.Fixture("arrow_v2.parquet"),
    };

    public static TheoryData<string> SeedNames => [.. Seeds.Keys];

    [Theory]
    [MemberData(nameof(SeedNames))]
    public async Task Read_MutatedFile_GivesRowsOrARefusal(string seed)
    {
        var sample = Seeds[seed]();
        await Fuzz(sample.Bytes, bytes =>
        {
            using var file = DataFile.Open(new MemoryStream(bytes), sample.Name, new());
            var binder = new RowBinder(Reparsed(RecipeResolver.Resolve(new(), file.First).Recipe));
            Assert.InRange(file.Blocks().Sum(block => binder.Bind(block).Count), 0, file.Report.Rows);
        });
    }

    [Theory]
    [InlineData("mixed.csv")]
    [InlineData("m.mtx")]
    public async Task Read_MutatedStoredBlock_GivesRowsOrARefusal(string name)
    {
        using var file = DataFile.Open(Sample.Fixture(name).Pipe(), name, new());
        var recipe = RecipeResolver.Resolve(new(), file.First).Recipe;
        var writer = new ByteWriter();
        file.First.Write(writer);
        await Fuzz(writer.Written.ToArray(), bytes => new RowBinder(recipe).Bind(RawBlock.Read(new(bytes))));
    }

    [Theory]
    [InlineData("mixed.csv")]
    [InlineData("zh.txt")]
    public async Task Select_MutatedSummaryUnderAGoodChecksum_GivesPicksOrARefusal(string name)
    {
        var sample = Sample.Fixture(name, "{'constraint':{'size':3},'deletions':2,'seed':1}");
        var summary = sample.Source().Summarize(sample.Recipe).ToBytes();
        await Fuzz(summary[..^sizeof(ulong)].ToArray(), bytes =>
        {
            byte[] sealedAgain = [.. bytes, .. new byte[sizeof(ulong)]];
            BinaryPrimitives.WriteUInt64LittleEndian(sealedAgain.AsSpan(bytes.Length), XxHash3.HashToUInt64(bytes));
            var contents = Summary.FromBytes(sealedAgain).Contents;

            // A number that was altered can make a bound false.
            var lenient = contents.Problem.Recipe with { PlanLimits = new() { IsStrict = false } };
            Summary.Of(contents with { Problem = contents.Problem.With(lenient) }).Select();
        });
    }

    /// <summary>What was chosen must be a valid recipe, so here a refusal is a failure.</summary>
    private static Recipe Reparsed(Recipe chosen)
    {
        Assert.Null(Xunit.Record.Exception(() => Recipe.Parse(chosen.ToJson())));
        return Recipe.Parse(chosen.ToJson());
    }

    private static async Task Fuzz(byte[] original, Action<byte[]> read)
    {
        read(original);
        for (var trial = 0; trial < Trials; trial++)
        {
            var bytes = Mutated(original, new(trial));
            var (error, allocated) = await Task.Run(() => Measured(() => read(bytes))).WaitAsync(LongestTrial);

            Assert.True(error is null or InvalidInputException, $"Trial {trial}: {error}");
            Assert.True(allocated <= MostBytes, $"Trial {trial} allocated {allocated} bytes.");
        }
    }

    private static (Exception? Error, long Allocated) Measured(Action read)
    {
        var before = GC.GetAllocatedBytesForCurrentThread();
        var error = Xunit.Record.Exception(read);
        return (error, GC.GetAllocatedBytesForCurrentThread() - before);
    }

    private static byte[] Mutated(byte[] bytes, Random random)
    {
        for (var changes = random.Next(1, 4); changes > 0 && bytes.Length > 0; changes--)
        {
            var at = random.Next(bytes.Length);
            var end = Math.Min(bytes.Length, at + random.Next(1, 24));
            byte[] Over(byte[] others) =>
                [.. bytes[..at], .. others, .. bytes[Math.Min(bytes.Length, at + others.Length)..]];

            bytes = random.Next(10) switch
            {
                0 => bytes[..at],
                1 => [.. bytes[..at], .. bytes[end..]],
                2 => [.. bytes[..end], .. bytes[at..]],
                3 => [.. bytes[..at], .. Tokens[random.Next(Tokens.Length)], .. bytes[at..]],
                4 or 5 => Over(Tokens[random.Next(Tokens.Length)]),
                6 => Over(BitConverter.GetBytes(Sizes[random.Next(Sizes.Length)])),
                7 => Over([(byte)(bytes[at] ^ (1 << random.Next(8)))]),
                _ => Over([(byte)random.Next(256)]),
            };
        }

        return bytes;
    }
}
